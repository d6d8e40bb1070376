// The active file's book, schema and profile.

import * as path from "node:path";
import * as vscode from "vscode";
import { explanationOf } from "./commands";
import { isOurs, isTranslation } from "./languages";
import type { Status } from "./protocol";
import type { Server } from "./server";

function createItem(id: string, name: string, priority: number): vscode.StatusBarItem {
  return Object.assign(vscode.window.createStatusBarItem(id, vscode.StatusBarAlignment.Left, priority), { name });
}

function show(item: vscode.StatusBarItem, text: string, tooltip: string, command: string): void {
  Object.assign(item, { text, tooltip, command }).show();
}

export class StatusBar {
  private readonly book = createItem("book", "DocBook Main File", 2);
  private readonly profile = createItem("profile", "DocBook Profile", 1);
  /** Counts the drawings, so that a late explanation does not land on another file. */
  private drawing = 0;

  constructor(private readonly server: Server) {}

  listen(): { dispose(): unknown }[] {
    const draw = this.draw.bind(this);
    return [
      this.book,
      this.profile,
      this.server.onStatus(draw),
      this.server.onState(draw),
      vscode.window.onDidChangeActiveTextEditor(draw),
      vscode.workspace.onDidSaveTextDocument(draw),
      // A change of language closes the document and opens it again.
      vscode.workspace.onDidOpenTextDocument(draw),
    ];
  }

  private draw(): void {
    this.drawing += 1;
    const document = vscode.window.activeTextEditor?.document;
    const reported = document && this.server.statusOf(document.uri);
    // Most PO files belong to programs.
    const applies = document !== undefined && (isTranslation(document) ? reported?.ours === true : isOurs(document));
    const status = applies && this.server.state === "running" ? reported : undefined;
    void vscode.commands.executeCommand("setContext", "docbook.isTranslation", applies && isTranslation(document));
    if (status) {
      this.drawBook(status);
    } else if (!applies) {
      this.book.hide();
    } else if (this.server.state === "stopped") {
      show(this.book, "$(error) DocBook stopped", "Restart the server", "docbook.restart");
    } else {
      show(this.book, "$(loading~spin) DocBook", "Reading the book", "docbook.showLog");
    }
    if (status?.profiles.length) {
      show(this.profile, `$(filter) ${status.profile ?? "No profile"}`, "Choose a profile", "docbook.chooseProfile");
    } else {
      this.profile.hide();
    }
  }

  private drawBook({ uri, mainFile, schema }: Status): void {
    const main = mainFile === null ? undefined : vscode.Uri.parse(mainFile);
    const text = [main ? path.basename(main.fsPath) : "No main file", schema].filter(Boolean).join(" · ");
    const about = main ? `The main file is ${vscode.workspace.asRelativePath(main)}.` : "This file is checked alone.";
    show(this.book, `$(book) ${text}`, `${about} Click to choose.`, "docbook.chooseMainFile");
    const drawing = this.drawing;
    const addExplanation = (explanation: string): void => {
      if (drawing === this.drawing) {
        this.book.tooltip = `${explanation}\nClick to choose the main file.`;
      }
    };
    // The file may be closed by now, and the short tooltip will do.
    explanationOf(this.server, uri).then(addExplanation, () => undefined);
  }
}
