import * as vscode from "vscode";
import { closeTag } from "./close-tags";
import {
  chooseElement,
  chooseMainFile,
  chooseProfile,
  insertTable,
  newDocument,
  showExplanation,
  showReferences,
} from "./commands";
import { useTrueEncoding } from "./encoding";
import { exportBook } from "./export";
import { dimInactiveText } from "./inactive";
import { isOurs, recognise } from "./languages";
import { Pasting } from "./paste";
import { Preview } from "./preview";
import { Server } from "./server";
import { StatusBar } from "./status-bar";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context.extensionUri));
  const preview = new Preview(server, context.extensionUri);
  const pasting = new Pasting(server);
  const onOpen = (document: vscode.TextDocument) => isOurs(document) && useTrueEncoding(document.uri);
  context.subscriptions.push(
    ...preview.listen(),
    ...new StatusBar(server).listen(),
    ...pasting.listen(),
    ...dimInactiveText(server),
    ...registerCommands(server, preview, pasting),
    server.onStatus(recognise),
    vscode.workspace.onDidOpenTextDocument(onOpen),
    vscode.workspace.onDidChangeTextDocument((event) => closeTag(server, event)),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("docbook.server.path")) {
        await server.restart();
      } else if (event.affectsConfiguration("docbook")) {
        await server.sendSettings();
      }
    }),
  );
  vscode.workspace.textDocuments.forEach((document) => void onOpen(document));
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

function registerCommands(server: Server, preview: Preview, pasting: Pasting): vscode.Disposable[] {
  return [
    editorCommand("docbook.showPreview", (editor) => preview.show(editor)),
    editorCommand("docbook.chooseMainFile", ({ document }) => chooseMainFile(server, document)),
    editorCommand("docbook.chooseProfile", ({ document }) => chooseProfile(server, server.statusOf(document.uri))),
    editorCommand("docbook.newTable", (editor) => insertTable(server, editor)),
    editorCommand("docbook.export", ({ document }) => exportBook(server, document)),
    editorCommand("docbook.pasteAsDocBook", (editor) => pasting.pasteAsDocBook(editor)),
    editorCommand("docbook.showExplanation", ({ document }) => showExplanation(server, document)),
    editorCommand("docbook.wrapInElement", (editor) => chooseElement(server, editor, "docbook.wrap", "Wrap in")),
    editorCommand("docbook.changeElementName", (editor) =>
      chooseElement(server, editor, "docbook.changeElement", "Change to"),
    ),
    vscode.commands.registerCommand("docbook.newDocument", newDocument),
    vscode.commands.registerCommand("docbook.showReferences", showReferences),
    vscode.commands.registerCommand("docbook.restart", () => server.restart()),
    vscode.commands.registerCommand("docbook.showLog", () => {
      server.log.show(true);
    }),
  ];
}

/** A title-bar button passes the URI of its editor, which need not be the active one. */
function editorCommand(name: string, run: (editor: vscode.TextEditor) => Promise<void>): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (uri?: unknown) => {
    const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
      (candidate) =>
        candidate &&
        isOurs(candidate.document) &&
        (!(uri instanceof vscode.Uri) || candidate.document.uri.toString() === uri.toString()),
    );
    try {
      if (!editor) {
        throw new Error("Open a DocBook or LinuxDoc file first.");
      }
      await run(editor);
    } catch (error) {
      void vscode.window.showWarningMessage(error instanceof Error ? error.message : String(error));
    }
  });
}
