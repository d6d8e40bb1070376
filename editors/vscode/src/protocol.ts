// What protocol-docs/ adds to standard LSP.

import {
  NotificationType,
  RequestType,
  type Position,
  type Range,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from "vscode-languageclient/node";

export interface Status {
  uri: string;
  ours: boolean;
  mainFile: string | null;
  schema: string;
  syntax: "xml" | "sgml";
  profile: string | null;
  profiles: string[];
}

export interface InactiveRegions {
  uri: string;
  version: number;
  ranges: Range[];
}

export interface Place {
  uri: string;
  position: Position;
}

export interface Subject {
  textDocument: TextDocumentIdentifier;
}

export interface Cursor extends TextDocumentPositionParams {
  visible: { first: number; last: number } | undefined;
}

export interface Scroll {
  uri: string;
  line: number;
}

export type PastedContent =
  { image: string } | { file: string } | { url: string } | { html: string } | { text: string };

export interface Pasted {
  title: string;
  range: Range;
  before: string;
  placeholder: string;
  after: string;
  otherEdits: { uri: string; range: Range; newText: string }[];
  saveAs: string | null;
}

export interface Export {
  arguments: string[];
  folder: string;
  formats: { name: string; description: string; output: string; isFolder: boolean }[];
}

export const STATUS = new NotificationType<Status>("docbook/status");
export const INACTIVE_REGIONS = new NotificationType<InactiveRegions>("docbook/inactiveRegions");
export const CURSOR = new NotificationType<Cursor>("docbook/cursor");
export const SCROLL = new NotificationType<Scroll>("docbook/scroll");
export const MAIN_FILES = new RequestType<Subject, string[], void>("docbook/mainFiles");
export const EXPORT = new RequestType<Subject, Export, void>("docbook/export");
export const PASTE = new RequestType<Subject & { range: Range; content: PastedContent }, Pasted, void>("docbook/paste");
export const CLOSE_TAG = new RequestType<TextDocumentPositionParams, { snippet: string } | null, void>(
  "docbook/closeTag",
);

export const CAPABILITIES = { docbook: { status: true, inactiveRegions: true, showReferences: true, scroll: true } };
