// Publishing the book: the server gives the command line, and this runs it.

import { spawn } from "node:child_process";
import * as path from "node:path";
import { createInterface } from "node:readline";
import * as vscode from "vscode";
import { isOurs } from "./languages";
import { EXPORT, type Export } from "./protocol";
import type { Server } from "./server";

/** The book has errors, but was written. */
const WRITTEN_WITH_ERRORS = 1;

interface Ending {
  /** `null` if it was stopped. */
  status: number | null;
  lines: string[];
}

async function chooseOutput(plan: Export): Promise<{ format: string; output: vscode.Uri } | undefined> {
  const choices = plan.formats.map((format) => ({ ...format, label: format.name }));
  const format = await vscode.window.showQuickPick(choices, { placeHolder: "The format to export the book in" });
  if (!format) {
    return undefined;
  }
  const title = format.isFolder ? "The folder to write the pages into" : "The file to write";
  const output = await vscode.window.showSaveDialog({ defaultUri: vscode.Uri.file(format.output), title });
  return output && { format: format.name, output };
}

function run(server: Server, folder: string, args: string[], title: string): Thenable<Ending> {
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  server.log.appendLine([server.program, ...args].join(" "));
  return vscode.window.withProgress(options, (progress, token) => {
    const child = spawn(server.program, args, { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
    const lines: string[] = [];
    token.onCancellationRequested(() => child.kill());
    createInterface(child.stderr).on("line", (line) => {
      lines.push(line);
      server.log.appendLine(line);
      progress.report({ message: line });
    });
    return new Promise<Ending>((resolve, reject) => {
      child.on("error", reject).on("close", (status) => {
        resolve({ status, lines });
      });
    });
  });
}

async function tell({ status, lines }: Ending, output: vscode.Uri): Promise<void> {
  const name = path.basename(output.fsPath);
  const reason = lines.at(-1) ?? "";
  let choice;
  if (status === 0 && !lines.some((line) => line.includes("warning"))) {
    choice = await vscode.window.showInformationMessage(`Exported ${name}.`, "Open");
  } else if (status === 0 || status === WRITTEN_WITH_ERRORS) {
    choice = await vscode.window.showWarningMessage(`Exported ${name}. ${reason}`, "Open", "Show Log");
  } else if (status !== null) {
    choice = await vscode.window.showErrorMessage(`${name} was not exported. ${lines.join(" ")}`, "Show Log");
  }
  if (choice === "Show Log") {
    await vscode.commands.executeCommand("docbook.showLog");
  } else if (choice === "Open") {
    // The user's own programs cannot reach a file on a remote machine.
    await (vscode.env.remoteName === undefined
      ? vscode.env.openExternal(output)
      : vscode.commands.executeCommand("revealInExplorer", output));
  }
}

export async function exportBook(server: Server, { uri }: vscode.TextDocument): Promise<void> {
  const plan = await (await server.connected()).sendRequest(EXPORT, { textDocument: { uri: uri.toString() } });
  const choice = await chooseOutput(plan);
  if (!choice) {
    return;
  }
  for (const document of vscode.workspace.textDocuments) {
    if (isOurs(document) && document.isDirty && !document.isUntitled && !(await document.save())) {
      throw new Error(`Nothing was exported, since ${path.basename(document.fileName)} could not be saved.`);
    }
  }
  const args = [...plan.arguments, "--format", choice.format, "--output", choice.output.fsPath];
  const title = `Exporting ${path.basename(choice.output.fsPath)}`;
  void tell(await run(server, plan.folder, args, title), choice.output);
}
