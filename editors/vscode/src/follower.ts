// Keeps the editor and the preview level: reports the cursor and the window, and takes the page's scrolling.

import * as vscode from "vscode";
import { CURSOR, type Scroll } from "./protocol";
import type { Server } from "./server";

/** A move of the cursor and the scrolling that it causes are two events, and make one report. */
const MERGE_MS = 16;
/** For this long after the page has scrolled an editor, that editor's scrolling is no news. */
const ECHO_MS = 400;

/** How many lines the editor leaves above one that it is told to show at its top. */
function linesKeptAbove(editor: vscode.TextEditor): number {
  const settings = vscode.workspace.getConfiguration("editor", editor.document);
  const sticky = settings.get<boolean>("stickyScroll.enabled") ? settings.get("stickyScroll.maxLineCount", 0) : 0;
  const range = editor.visibleRanges[0];
  const halfWindow = range ? Math.floor((range.end.line - range.start.line) / 2) : 0;
  return Math.max(sticky, Math.min(settings.get("cursorSurroundingLines", 0), halfWindow));
}

export class Follower {
  private pending: vscode.TextEditor | undefined;
  private scrolledAt = -Infinity;

  constructor(
    private readonly server: Server,
    private readonly isWanted: () => boolean,
    private readonly onFile: (file: vscode.Uri) => void,
  ) {}

  listen(): vscode.Disposable[] {
    // While the preview has the focus no editor is active, and the wheel still scrolls one.
    const leads = (editor: vscode.TextEditor) => editor === (vscode.window.activeTextEditor ?? editor);
    return [
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        this.report(editor);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === vscode.window.activeTextEditor) {
          this.report(textEditor);
        }
      }),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        if (leads(textEditor) && performance.now() - this.scrolledAt > ECHO_MS) {
          this.report(textEditor);
        }
      }),
      this.server.onStatus(({ uri }) => {
        const editor = vscode.window.activeTextEditor;
        if (editor?.document.uri.toString() === vscode.Uri.parse(uri).toString()) {
          this.report(editor);
        }
      }),
      this.server.onScroll((scroll) => {
        this.scroll(scroll);
      }),
    ];
  }

  report(editor: vscode.TextEditor | undefined): void {
    if (!editor || !this.isWanted() || !this.server.statusOf(editor.document.uri)?.ours) {
      return;
    }
    if (!this.pending) {
      setTimeout(() => void this.send(), MERGE_MS);
    }
    this.pending = editor;
  }

  private async send(): Promise<void> {
    const editor = this.pending;
    const client = this.server.client;
    this.pending = undefined;
    if (!editor || !client) {
      return;
    }
    const { document, selection, visibleRanges } = editor;
    const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
    const first = visibleRanges[0]?.start.line;
    const last = visibleRanges.at(-1)?.end.line;
    const visible = first === undefined || last === undefined ? undefined : { first, last };
    this.onFile(document.uri);
    await client.sendNotification(CURSOR, { ...place, visible });
  }

  private scroll({ uri, line }: Scroll): void {
    const name = vscode.Uri.parse(uri).toString();
    for (const editor of vscode.window.visibleTextEditors) {
      if (editor.document.uri.toString() === name) {
        this.scrolledAt = performance.now();
        const shown = line === 0 ? 0 : line + linesKeptAbove(editor);
        editor.revealRange(new vscode.Range(shown, 0, shown, 0), vscode.TextEditorRevealType.AtTop);
      }
    }
  }
}
