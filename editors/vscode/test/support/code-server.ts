// A VS Code of its own for each test, with the packaged extension installed.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { eventually } from "./wait";

const ENTRY = path.resolve("test/editor/node_modules/code-server/out/node/entry.js");

/** No tips, no animation, and nothing that happens after a delay. */
const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.reduceMotion": "on",
  // An editor or the preview that finishes loading takes the focus, which would close a list.
  "workbench.quickOpen.closeOnFocusLost": false,
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "remote.autoForwardPorts": false,
  "extensions.ignoreRecommendations": true,
  "security.workspace.trust.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
};

export class CodeServer {
  private group: number | undefined;

  constructor(private readonly home: string) {}

  configure(settings: object): void {
    const folder = path.join(this.home, "data/User");
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, "settings.json"), JSON.stringify({ ...QUIET, ...settings }));
  }

  get bundledServer(): string {
    const folder = path.join(this.home, "extensions");
    const name = fs.readdirSync(folder).find((entry) => entry.startsWith("docbook-ls."));
    assert.ok(name, "the extension is not installed");
    return path.join(folder, name, "server/docbook-ls");
  }

  /** Gives the port. The folder `bin` of its home is first on its PATH. */
  async start(): Promise<string> {
    fs.writeFileSync(path.join(this.home, ".profile"), 'export PATH="$HOME/bin:/usr/bin:/bin"');
    const env = { HOME: this.home, SHELL: "/bin/sh", PATH: `${this.home}/bin:/usr/bin:/bin`, EXTENSIONS_GALLERY: "{}" };
    const common = [ENTRY, `--user-data-dir=${this.home}/data`, `--extensions-dir=${this.home}/extensions`];
    const install = [...common, "--install-extension", path.resolve("docbook-ls.vsix")];
    execFileSync(process.execPath, install, { env, stdio: "pipe" });
    const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-telemetry", "--disable-update-check"];
    const child = spawn(process.execPath, [...common, ...flags], { env, detached: true });
    this.group = child.pid;
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk: Buffer) => (output += chunk.toString()));
    }
    return eventually(() => /listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(output)?.[1] ?? assert.fail(output));
  }

  /** The live docbook-ls processes that this editor has started. */
  servers(): { pid: number; parent: number }[] {
    return fs.readdirSync("/proc").flatMap((pid) => {
      try {
        const stat = fs.readFileSync(`/proc/${pid}/stat`, "utf8");
        const [, parent, group] = /\(docbook-ls\) [^Z] (\d+) (\d+)/.exec(stat) ?? [];
        const isServer = Number(group) === this.group && fs.readFileSync(`/proc/${pid}/cmdline`).includes("--stdio");
        return isServer ? [{ pid: Number(pid), parent: Number(parent) }] : [];
      } catch {
        // It is not a process, or has just ended.
        return [];
      }
    });
  }

  stop(): void {
    if (this.group !== undefined) {
      process.kill(-this.group, "SIGKILL");
    }
  }
}
