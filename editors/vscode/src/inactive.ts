// Dimming what is not part of the book: ignored sections, and what the profile leaves out.

import * as vscode from "vscode";
import { isOurs, openDocument } from "./languages";
import type { Server } from "./server";

export function dimInactiveText(server: Server): { dispose(): unknown }[] {
  const dimmed = vscode.window.createTextEditorDecorationType({
    opacity: "0.55",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  const regions = new Map<vscode.TextDocument, vscode.Range[]>();
  const draw = (only?: vscode.TextDocument) => {
    for (const editor of vscode.window.visibleTextEditors.filter(({ document }) => !only || document === only)) {
      editor.setDecorations(dimmed, (isOurs(editor.document) ? regions.get(editor.document) : undefined) ?? []);
    }
  };
  return [
    dimmed,
    server.onInactiveRegions(({ uri, version, ranges }) => {
      const document = openDocument(vscode.Uri.parse(uri));
      // Ranges of an old version are sent again for the new one, but an empty list is not.
      if (document && (document.version === version || ranges.length === 0)) {
        regions.set(
          document,
          ranges.map(({ start, end }) => new vscode.Range(start.line, start.character, end.line, end.character)),
        );
        draw(document);
      }
    }),
    server.onState((state) => {
      if (state !== "running") {
        regions.clear();
        draw();
      }
    }),
    vscode.window.onDidChangeVisibleTextEditors(() => {
      draw();
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      regions.delete(document);
      draw(document);
    }),
  ];
}
