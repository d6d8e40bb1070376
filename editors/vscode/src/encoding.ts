// VS Code ignores an XML declaration's encoding. It would read a Latin-1 file as UTF-8, and save U+FFFD for each accent.

import { isUtf8 } from "node:buffer";
import * as vscode from "vscode";
import { openDocument } from "./languages";

/** Gives every byte a character, so that nothing is lost even if it is the wrong guess. */
const LOSSLESS = "iso88591";

/** Most of VS Code's names are IANA's without the punctuation. */
const ALIASES: Record<string, string> = { latin1: LOSSLESS, latin2: "iso88592", big5: "cp950", sjis: "shiftjis" };

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 200)).toString("latin1");
  const name = /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.-]+)/.exec(start)?.[1]?.toLowerCase().replace(/[._-]/g, "");
  // A declaration that can be read this way is not in UTF-16, whatever it says.
  return name === undefined || /^utf|ascii$/.test(name) ? undefined : (ALIASES[name] ?? name);
}

/** Opens a file in its true encoding, unless one has been chosen. Tells whether the file needed that. */
async function reopen(uri: vscode.Uri): Promise<boolean> {
  const open = openDocument(uri);
  if (uri.scheme !== "file" || (open && (open.isDirty || open.encoding !== "utf8"))) {
    return false;
  }
  // An edit may name a file that it is about to create.
  const bytes = await vscode.workspace.fs.readFile(uri).then(undefined, () => new Uint8Array());
  const declared = declaredEncoding(bytes);
  if (declared === undefined && isUtf8(bytes)) {
    return false;
  }
  let document = await vscode.workspace.openTextDocument(uri);
  if (document.encoding === "utf8" && declared !== undefined) {
    document = await vscode.workspace.openTextDocument(uri, { encoding: declared });
  }
  if (!document.encoding.startsWith("utf16") && !isUtf8(bytes) && document.getText().includes("\uFFFD")) {
    await vscode.workspace.openTextDocument(uri, { encoding: LOSSLESS });
  }
  return true;
}

const running = new Map<string, Promise<boolean>>();

/** Opening a file brings a second call, which joins the first. */
export function useTrueEncoding(uri: vscode.Uri): Promise<boolean> {
  const name = uri.toString();
  const work = running.get(name) ?? reopen(uri).finally(() => running.delete(name));
  running.set(name, work);
  return work;
}

/**
 * Asks for edits, and opens the files that they touch in their true encodings. If any needed that, it asks again, so
 * that the positions are those of the text that the editor holds.
 */
export async function withTrueEncodings<T>(
  ask: () => vscode.ProviderResult<T>,
  edits: (answer: T) => (vscode.WorkspaceEdit | undefined)[],
  except?: vscode.Uri,
): Promise<T | null | undefined> {
  const answer = await ask();
  const touched = (answer ? edits(answer) : []).flatMap((edit) => edit?.entries() ?? []).map(([uri]) => uri);
  const reopened = await Promise.all(
    touched.filter((uri) => uri.toString() !== except?.toString()).map(useTrueEncoding),
  );
  return reopened.includes(true) ? ask() : answer;
}
