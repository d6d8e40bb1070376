// The preview pane: a frame around the server's page.

import * as vscode from "vscode";
import { isOurs } from "./languages";
import { CURSOR } from "./protocol";
import type { Server } from "./server";

function theme(): string {
  const { kind } = vscode.window.activeColorTheme;
  return kind === vscode.ColorThemeKind.Light || kind === vscode.ColorThemeKind.HighContrastLight ? "light" : "dark";
}

function frame(address: URL): string {
  const escape = (text: string) => text.replace(/[&"<]/g, (character) => `&#${String(character.charCodeAt(0))};`);
  const source = new URL(address);
  source.searchParams.set("theme", theme());
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; frame-src ${escape(source.origin)}">
<style>iframe { position: fixed; inset: 0; width: 100%; height: 100%; border: 0; }</style>
</head>
<body><iframe title="DocBook preview" src="${escape(source.href)}"></iframe></body>
</html>`;
}

export class Preview {
  private panel: vscode.WebviewPanel | undefined;
  private address: URL | undefined;

  constructor(
    private readonly server: Server,
    private readonly icon: vscode.Uri,
  ) {}

  listen(): vscode.Disposable[] {
    return [
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        return textEditor === vscode.window.activeTextEditor && this.follow();
      }),
      vscode.window.onDidChangeActiveColorTheme(() => {
        this.draw();
      }),
      this.server.onState(() => {
        this.address = undefined;
      }),
      // A new server has a new address, and can show a file once it has reported on it.
      this.server.onStatus(async ({ uri, ours }) => {
        if (this.panel && !this.address && ours) {
          await this.connect({ uri });
          this.draw();
          await this.follow();
        }
      }),
    ];
  }

  async show({ document, selection }: vscode.TextEditor): Promise<void> {
    const { line, character } = selection.active;
    await this.connect({ uri: document.uri.toString(), position: { line, character } });
    if (this.panel) {
      this.panel.reveal(undefined, true);
    } else {
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      const options = { enableScripts: true, localResourceRoots: [] };
      this.panel = vscode.window.createWebviewPanel("docbook.preview", "DocBook Preview", place, options);
      this.panel.iconPath = this.icon;
      this.panel.onDidDispose(() => (this.panel = undefined));
    }
    this.draw();
  }

  private async connect(place: object): Promise<void> {
    const local = new URL(await this.server.execute<string>("docbook.preview", place));
    // Over a remote connection, this forwards the port or names a proxy. Some proxies would drop a path.
    const root = await vscode.env.asExternalUri(vscode.Uri.parse(local.origin));
    const address = new URL(root.toString(true));
    address.pathname = address.pathname.replace(/\/$/, "") + local.pathname;
    await this.server.allowProxy(address.host);
    this.address = address;
  }

  private draw(): void {
    if (this.panel && this.address) {
      this.panel.webview.html = frame(this.address);
    }
  }

  private async follow(): Promise<void> {
    const [editor, client] = [vscode.window.activeTextEditor, this.server.client];
    if (this.panel && client && editor && isOurs(editor.document)) {
      const place = client.code2ProtocolConverter.asTextDocumentPositionParams(
        editor.document,
        editor.selection.active,
      );
      await client.sendNotification(CURSOR, place);
    }
  }
}
