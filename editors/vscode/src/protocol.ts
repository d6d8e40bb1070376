// What protocol-docs/ adds to standard LSP.

import {
  NotificationType,
  RequestType,
  type Position,
  type Range,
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

export const STATUS = new NotificationType<Status>("docbook/status");
export const INACTIVE_REGIONS = new NotificationType<InactiveRegions>("docbook/inactiveRegions");
export const CURSOR = new NotificationType<TextDocumentPositionParams>("docbook/cursor");
export const CLOSE_TAG = new RequestType<TextDocumentPositionParams, { snippet: string } | null, void>(
  "docbook/closeTag",
);

export const CAPABILITIES = { docbook: { status: true, inactiveRegions: true, showReferences: true } };
