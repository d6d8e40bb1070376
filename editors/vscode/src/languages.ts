// Which documents are ours. An `.xml` file is plain XML until the server says that it is DocBook.

import * as vscode from "vscode";
import type { Status } from "./protocol";

const SCHEMES = ["file", "untitled"];

function selector(...languages: string[]): { language: string; scheme: string }[] {
  return languages.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme })));
}

export const DOCUMENTS = selector("docbook", "docbook-sgml");

/** By name, since other extensions call this language by names of their own. The server knows which are a book's. */
const TRANSLATIONS = { scheme: "file", pattern: "**/*.po" };

export const OURS = [...DOCUMENTS, ...selector("dtd"), TRANSLATIONS];

/** The server reads these, but offers nothing in them. */
export const OTHER_XML = selector("xml");

export function isOurs(document: vscode.TextDocument): boolean {
  return vscode.languages.match(OURS, document) > 0;
}

export function isTranslation(document: vscode.TextDocument): boolean {
  return vscode.languages.match(TRANSLATIONS, document) > 0;
}

export function openDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  const name = uri.toString();
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === name);
}

/** Each document is changed once, so that the user can change it back. */
const recognised = new WeakSet<vscode.TextDocument>();

export async function recognise(status: Status): Promise<void> {
  const document = openDocument(vscode.Uri.parse(status.uri));
  // PostgreSQL's manual, for one, is XML in files that end in `.sgml`.
  const isMislabelled = document?.languageId === "docbook-sgml" && status.syntax === "xml";
  if (!status.ours || !(document?.languageId === "xml" || isMislabelled) || recognised.has(document)) {
    return;
  }
  if (vscode.workspace.getConfiguration("docbook", document).get("recogniseXml")) {
    recognised.add(document);
    await vscode.languages.setTextDocumentLanguage(document, "docbook");
  }
}
