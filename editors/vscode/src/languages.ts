// Which documents are ours. An `.xml` file is plain XML until the server says that it is DocBook.

import * as vscode from "vscode";
import type { Status } from "./protocol";

const LANGUAGES = ["docbook", "docbook-sgml", "dtd"];
const SCHEMES = ["file", "untitled"];

export const OURS = LANGUAGES.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme })));

/** The server reads these, but offers nothing in them. */
export const OTHER_XML = SCHEMES.map((scheme) => ({ language: "xml", scheme }));

export function isOurs(document: vscode.TextDocument): boolean {
  return vscode.languages.match(OURS, document) > 0;
}

export function openDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  const name = uri.toString();
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === name);
}

/** Each document is changed once, so that the user can change it back. */
const recognised = new WeakSet<vscode.TextDocument>();

export async function recognise(status: Status): Promise<void> {
  const document = openDocument(vscode.Uri.parse(status.uri));
  if (!status.ours || document?.languageId !== "xml" || recognised.has(document)) {
    return;
  }
  if (vscode.workspace.getConfiguration("docbook", document).get("recogniseXml")) {
    recognised.add(document);
    await vscode.languages.setTextDocumentLanguage(document, "docbook");
  }
}
