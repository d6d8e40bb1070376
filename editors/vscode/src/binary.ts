// Finding a server that runs on this machine.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

const NAME = process.platform === "win32" ? "docbook-ls.exe" : "docbook-ls";

function configured(): string | undefined {
  const setting = vscode.workspace.getConfiguration("docbook").get<unknown>("server.path");
  if (typeof setting !== "string" || setting === "") {
    return undefined;
  }
  if (/^~[\\/]/.test(setting)) {
    return path.join(homedir(), setting.slice(1));
  }
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  // A relative path in the user's settings must not run a program of an untrusted folder.
  const base = root !== undefined && vscode.workspace.isTrusted ? root : homedir();
  return /[\\/]/.test(setting) ? path.resolve(base, setting) : setting;
}

/** The setting's program if there is one; else the bundled server, which may be for another platform, or PATH's. */
export async function findBinary(extension: vscode.Uri, log: vscode.OutputChannel): Promise<string> {
  const chosen = configured();
  for (const candidate of chosen === undefined ? [path.join(extension.fsPath, "server", NAME), NAME] : [chosen]) {
    try {
      const { stdout } = await promisify(execFile)(candidate, ["--version"], { cwd: homedir(), timeout: 30_000 });
      log.appendLine(`${stdout.trim()} at ${candidate}`);
      return candidate;
    } catch (error) {
      log.appendLine(`${candidate} does not run: ${String(error)}`);
    }
  }
  throw new Error(
    chosen === undefined
      ? "No docbook-ls for this machine was found. Put one on PATH, or name it in the setting docbook.server.path."
      : `${chosen} cannot be run. Correct the setting docbook.server.path, or clear it to use the bundled server.`,
  );
}
