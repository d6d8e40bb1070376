// One connection to one server process.

import { randomUUID } from "node:crypto";
import * as lsp from "vscode-languageclient/node";
import { OTHER_XML } from "./languages";
import { CAPABILITIES } from "./protocol";

export class Client extends lsp.LanguageClient {
  /** Only logs. The library would show up to four messages for one crash. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  protected override fillInitializeParams(params: lsp.InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = CAPABILITIES;
  }

  /** Sends the text of plain XML documents too, so that the server can tell which are DocBook. */
  shareOtherXml(): void {
    const registerOptions = { documentSelector: OTHER_XML, syncKind: lsp.TextDocumentSyncKind.Incremental } as const;
    const registration = { id: randomUUID(), registerOptions };
    this.getFeature(lsp.DidOpenTextDocumentNotification.method).register(registration);
    this.getFeature(lsp.DidChangeTextDocumentNotification.method).register(registration);
    this.getFeature(lsp.DidCloseTextDocumentNotification.method).register(registration);
  }
}
