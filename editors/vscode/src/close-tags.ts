// End tags, as one types.

import * as vscode from "vscode";
import { isOurs } from "./languages";
import { CLOSE_TAG } from "./protocol";
import type { Server } from "./server";

export async function closeTag(server: Server, event: vscode.TextDocumentChangeEvent): Promise<void> {
  const { document, contentChanges, reason } = event;
  const [editor, client, change] = [vscode.window.activeTextEditor, server.client, contentChanges[0]];
  const isTyped = reason === undefined && contentChanges.length === 1 && (change?.text === ">" || change?.text === "/");
  if (!isTyped || !client || editor?.document !== document || !isOurs(document)) {
    return;
  }
  if (!vscode.workspace.getConfiguration("docbook", document).get("closeTags")) {
    return;
  }
  const { version } = document;
  const position = change.range.start.translate(0, 1);
  // The library's own listener has yet to send this change.
  await new Promise(setImmediate);
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
  const closing = await client.sendRequest(CLOSE_TAG, place);
  if (closing && document.version === version) {
    await editor.insertSnippet(new vscode.SnippetString(closing.snippet), position);
  }
}
