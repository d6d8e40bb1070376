// Where the language client's standard behaviour does not suit.

import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError, type Middleware, type ShowDocumentParams } from "vscode-languageclient/node";
import { withTrueEncodings } from "./encoding";
import { isOurs, openDocument } from "./languages";

/** VS Code would drop the reason. It goes in the status bar, as a formatter may run on every save. */
async function explainRefusal(edits: vscode.ProviderResult<vscode.TextEdit[]>) {
  try {
    return await edits;
  } catch (error) {
    if (!(error instanceof ResponseError) || error.code !== LSPErrorCodes.RequestFailed) {
      throw error;
    }
    vscode.window.setStatusBarMessage(`$(warning) ${error.message}`, 10_000);
    return [];
  }
}

/** After a double click the active group is the preview's, which the source must not cover. */
async function showSource({ uri, selection }: ShowDocumentParams) {
  const target = vscode.Uri.parse(uri);
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const editor =
    editors.find(({ document }) => document.uri.toString() === target.toString()) ??
    editors.find(({ document }) => isOurs(document));
  const otherGroup = vscode.window.tabGroups.all.find((group) => !group.isActive);
  const start = new vscode.Position(selection?.start.line ?? 0, selection?.start.character ?? 0);
  await vscode.window.showTextDocument(target, {
    viewColumn: editor?.viewColumn ?? otherGroup?.viewColumn ?? vscode.ViewColumn.Beside,
    selection: new vscode.Range(start, start),
  });
  return { success: true };
}

export function middleware(settings: () => object, sendSettings: () => Promise<void>): Middleware {
  return {
    handleDiagnostics(uri, diagnostics, next) {
      next(uri, openDocument(uri)?.languageId === "xml" ? [] : diagnostics);
    },
    executeCommand: (command, args, next): unknown =>
      command === "docbook.openPreview" ? vscode.commands.executeCommand("docbook.showPreview") : next(command, args),
    // `docbook/closeTag` does this, and places the cursor too.
    provideOnTypeFormattingEdits: () => [],
    provideDocumentFormattingEdits: (document, options, token, next) => explainRefusal(next(document, options, token)),
    provideDocumentRangeFormattingEdits: (document, range, options, token, next) =>
      explainRefusal(next(document, range, options, token)),
    provideRenameEdits: (document, position, name, token, next) =>
      withTrueEncodings(
        () => next(document, position, name, token),
        (edit) => [edit],
        document.uri,
      ),
    provideCodeActions: (document, range, context, token, next) =>
      withTrueEncodings(
        () => next(document, range, context, token),
        (actions) => actions.map((action) => ("edit" in action ? action.edit : undefined)),
        document.uri,
      ),
    window: { showDocument: showSource },
    workspace: {
      configuration: ({ items }) => items.map(settings),
      // The library would send the stored settings, which lack the host of the editor's own proxy.
      didChangeConfiguration: sendSettings,
      willRenameFiles: (event, next) =>
        withTrueEncodings(
          () => next(event),
          (edit) => [edit],
        ),
    },
  };
}
