// The preview pane: which file it shows, and its life across reloads and restarts of the server.

import * as path from "node:path";
import * as vscode from "vscode";
import { Follower } from "./follower";
import { frame, notice } from "./frame";
import { openDocument } from "./languages";
import type { Status } from "./protocol";
import type { Server } from "./server";

const VIEW_TYPE = "docbook.preview";
const LINK_SCHEMES = ["http", "https", "ftp", "mailto"];

export class Preview implements vscode.WebviewPanelSerializer<{ uri?: string } | undefined> {
  private panel: vscode.WebviewPanel | undefined;
  private file: vscode.Uri | undefined;
  /** The page's address on the server's machine. */
  private local: string | undefined;
  /** The address that the panel's frame has. */
  private shown: string | undefined;
  private isConnected = false;
  private readonly media: vscode.Uri;
  private readonly follower: Follower;

  constructor(
    private readonly server: Server,
    private readonly extension: vscode.Uri,
  ) {
    this.media = vscode.Uri.joinPath(extension, "media");
    this.follower = new Follower(
      server,
      () => this.panel !== undefined && this.isConnected,
      (file) => {
        this.name(file);
      },
    );
  }

  listen(): vscode.Disposable[] {
    return [
      ...this.follower.listen(),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, this),
      this.server.onState((state) => {
        if (this.isConnected) {
          void this.panel?.webview.postMessage({ type: "stopped" });
        }
        this.isConnected = false;
        if (state === "stopped" && this.panel && !this.shown) {
          this.panel.webview.html = notice('The server is not running. Run "DocBook: Restart Server".');
        }
      }),
      this.server.onStatus((status) => this.reconnect(status)),
    ];
  }

  async show(editor: vscode.TextEditor): Promise<void> {
    const { line, character } = editor.selection.active;
    const address = await this.connect({ uri: editor.document.uri.toString(), position: { line, character } });
    if (this.panel) {
      this.panel.reveal(undefined, true);
    } else {
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Preview", place, { retainContextWhenHidden: true }));
    }
    this.draw(address, editor.document.uri);
    this.follower.report(editor);
  }

  async deserializeWebviewPanel(panel: vscode.WebviewPanel, state: { uri?: string } | undefined): Promise<void> {
    if (this.panel || state?.uri === undefined) {
      panel.dispose();
      return;
    }
    this.adopt(panel);
    this.file = vscode.Uri.parse(state.uri);
    panel.webview.html = notice("Reading the book…");
    try {
      await vscode.workspace.openTextDocument(this.file);
    } catch {
      panel.dispose();
      return;
    }
    await this.reconnect(this.server.statusOf(this.file));
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    this.shown = undefined;
    panel.iconPath = vscode.Uri.joinPath(this.extension, "language/book.svg");
    panel.webview.options = { enableScripts: true, localResourceRoots: [this.media] };
    panel.webview.onDidReceiveMessage(async ({ address }: { address: string }) => {
      const target = vscode.Uri.parse(address);
      if (LINK_SCHEMES.includes(target.scheme)) {
        await vscode.commands.executeCommand("vscode.open", address);
      }
    });
    panel.onDidDispose(() => (this.panel = undefined));
  }

  /** A new server can show a file once it has reported on it. */
  private async reconnect(status: Status | undefined): Promise<void> {
    if (!this.panel || this.isConnected || !status?.ours) {
      return;
    }
    const file = vscode.Uri.parse(status.uri);
    const waitsForAnother = this.file && this.file.toString() !== file.toString() && openDocument(this.file);
    if (waitsForAnother) {
      return;
    }
    const resume = this.server.isRecovering ? this.local : undefined;
    // A change of language closes the file for a moment. Its next status brings another try.
    const address = await this.connect({ uri: status.uri, resume }).catch(() => undefined);
    if (address) {
      this.draw(address, file);
      this.follower.report(vscode.window.visibleTextEditors.find(({ document }) => document === openDocument(file)));
    }
  }

  private async connect(argument: object): Promise<URL> {
    this.local = await this.server.execute<string>("docbook.preview", argument);
    const local = new URL(this.local);
    // Over a remote connection, this forwards the port or names a proxy. Some proxies would drop a path.
    const root = await vscode.env.asExternalUri(vscode.Uri.parse(local.origin));
    const address = new URL(root.toString(true));
    address.pathname = address.pathname.replace(/\/$/, "") + local.pathname;
    await this.server.allowProxy(address.host);
    this.isConnected = true;
    return address;
  }

  /** A page that has this address already keeps its place. */
  private draw(address: URL, file: vscode.Uri): void {
    if (this.panel && this.shown !== address.href) {
      this.shown = address.href;
      this.panel.webview.html = frame(this.panel.webview, this.media, address, file);
    }
    this.name(file);
  }

  private name(file: vscode.Uri): void {
    if (!this.panel) {
      return;
    }
    this.panel.title = `Preview ${path.posix.basename(file.path)}`;
    if (file.toString() !== this.file?.toString()) {
      void this.panel.webview.postMessage({ type: "file", uri: file.toString() });
    }
    this.file = file;
  }
}
