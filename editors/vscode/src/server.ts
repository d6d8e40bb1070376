// The server's life: starting, stopping, its settings, and saying so when it fails.

import { homedir } from "node:os";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { Client } from "./client";
import { OURS } from "./languages";
import { middleware } from "./middleware";
import { INACTIVE_REGIONS, SCROLL, STATUS, type InactiveRegions, type Scroll, type Status } from "./protocol";

const SETTINGS = [
  "catalogs",
  "allowedFolders",
  "mainFiles",
  "profile",
  "remoteImages",
  "scrollPreview",
  "scrollEditor",
];
const CRASHED = "The DocBook server has stopped unexpectedly, several times. Your text is not affected.";
/** A server that dies is started again, this many times within the period. */
const MAX_REVIVALS = 3;
const REVIVAL_PERIOD_MS = 180_000;

export type State = "starting" | "running" | "stopped";

export class Server {
  readonly log = vscode.window.createOutputChannel("DocBook");
  state: State = "starting";
  program = "docbook-ls";
  /** The server was last started because the one before had just died. */
  isRecovering = false;

  private readonly states = new vscode.EventEmitter<State>();
  private readonly statuses = new vscode.EventEmitter<Status>();
  private readonly regions = new vscode.EventEmitter<InactiveRegions>();
  private readonly scrolls = new vscode.EventEmitter<Scroll>();
  readonly onScroll = this.scrolls.event;
  readonly onState = this.states.event;
  readonly onStatus = this.statuses.event;
  readonly onInactiveRegions = this.regions.event;

  private current: Client | undefined;
  private restarts = Promise.resolve();
  private proxyHost: string | undefined;
  private crashTimes: number[] = [];
  private readonly reported = new Map<string, Status>();

  constructor(private readonly extension: vscode.Uri) {}

  get client(): Client | undefined {
    return this.state === "running" ? this.current : undefined;
  }

  statusOf(uri: vscode.Uri): Status | undefined {
    return this.reported.get(uri.toString());
  }

  restart(): Promise<void> {
    this.crashTimes = [];
    this.isRecovering = false;
    return this.replace();
  }

  private recover(): void {
    const now = performance.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < REVIVAL_PERIOD_MS), now];
    if (this.crashTimes.length > MAX_REVIVALS) {
      this.fail(CRASHED);
      return;
    }
    this.log.appendLine("The server has stopped unexpectedly, and is started again.");
    this.isRecovering = true;
    this.enter("starting");
    void this.replace();
  }

  /** Restarts run one after another, so that there is never a second process. */
  private replace(): Promise<void> {
    this.restarts = this.restarts.then(async () => {
      await this.stop();
      await this.start().catch((error: unknown) => {
        this.fail(error instanceof Error ? error.message : String(error));
      });
    });
    return this.restarts;
  }

  async stop(): Promise<void> {
    const client = this.current;
    this.current = undefined;
    // The library kills a server that does not answer, and then rejects.
    await client?.dispose().catch(() => undefined);
  }

  async connected(): Promise<Client> {
    await this.restarts;
    if (!this.client) {
      throw new Error('The DocBook server is not running. Run "DocBook: Restart Server".');
    }
    return this.client;
  }

  /** Runs a command of protocol-docs/commands.md. A refusal is thrown, with a message for the user. */
  async execute<T>(command: string, argument: object): Promise<T> {
    const client = await this.connected();
    return (await client.sendRequest(lsp.ExecuteCommandRequest.type, { command, arguments: [argument] })) as T;
  }

  async sendSettings(): Promise<void> {
    await this.client?.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings: this.settings() });
  }

  /** Lets the preview be reached through the editor's own proxy. */
  async allowProxy(host: string): Promise<void> {
    this.proxyHost = host;
    await this.sendSettings();
  }

  private settings(): object {
    const configuration = vscode.workspace.getConfiguration("docbook");
    const proxyHosts = [configuration.get<string[]>("proxyHosts", []), this.proxyHost ?? []].flat();
    return { ...Object.fromEntries(SETTINGS.map((key) => [key, configuration.get(key)])), proxyHosts };
  }

  private async start(): Promise<void> {
    this.enter("starting");
    const command = await findBinary(this.extension, this.log);
    this.program = command;
    this.reported.clear();
    // Not the workspace: Windows looks for a program in the working directory first.
    const program = { command, args: ["--stdio"], options: { cwd: homedir() } };
    const client: Client = new Client(
      "docbook",
      "DocBook",
      program,
      this.options(() => this.current === client),
    );
    this.current = client;
    client.onNotification(STATUS, (status) => {
      this.reported.set(vscode.Uri.parse(status.uri).toString(), status);
      this.statuses.fire(status);
    });
    client.onNotification(SCROLL, (scroll) => {
      this.scrolls.fire(scroll);
    });
    client.onNotification(INACTIVE_REGIONS, (regions) => {
      this.regions.fire(regions);
    });
    // The library's promise may never settle if the process ends before it has answered.
    await new Promise((resolve, reject) => {
      client.onDidChangeState(({ newState }) => {
        if (newState === lsp.State.Stopped) {
          reject(new Error(`${command} stopped as it started. Check the setting docbook.server.path, and the log.`));
        }
      });
      client.start().then(resolve, reject);
    });
    client.shareOtherXml();
    this.enter("running");
  }

  private options(isCurrent: () => boolean): lsp.LanguageClientOptions {
    return {
      documentSelector: OURS,
      outputChannel: this.log,
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      initializationOptions: this.settings(),
      initializationFailedHandler: () => false,
      middleware: middleware(
        () => this.settings(),
        () => this.sendSettings(),
      ),
      errorHandler: {
        error: () => ({ action: lsp.ErrorAction.Continue, handled: true }),
        closed: () => {
          if (isCurrent() && this.state === "running") {
            this.recover();
          }
          return { action: lsp.CloseAction.DoNotRestart, handled: true };
        },
      },
    };
  }

  private enter(state: State): void {
    this.state = state;
    this.states.fire(state);
  }

  private fail(message: string): void {
    this.enter("stopped");
    const actions = [
      { title: "Restart", command: "docbook.restart" },
      { title: "Show Log", command: "docbook.showLog" },
    ];
    void vscode.window
      .showErrorMessage(message, ...actions)
      .then((action) => action && vscode.commands.executeCommand(action.command));
  }
}
