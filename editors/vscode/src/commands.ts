// The commands that ask the user something, and pass the answer to the server.

import * as vscode from "vscode";
import { MAIN_FILES, type Place, type Status } from "./protocol";
import type { Server } from "./server";

type Choice<T> = vscode.QuickPickItem & { value: T };

const BROWSE: Choice<null> = { label: "$(folder-opened) Browse…", value: null };

async function mainFileChoices(server: Server, uri: vscode.Uri): Promise<Choice<string | null>[]> {
  const client = await server.connected();
  const found = await client.sendRequest(MAIN_FILES, { textDocument: { uri: uri.toString() } });
  const current = server.statusOf(uri)?.mainFile;
  const books = found.map((value) => ({
    label: vscode.workspace.asRelativePath(vscode.Uri.parse(value)),
    description: value === current ? "current" : "",
    value,
  }));
  return [...books, { label: "$(search) Find it automatically", value: null }, BROWSE];
}

export async function chooseMainFile(server: Server, { uri }: vscode.TextDocument): Promise<void> {
  const placeHolder = "The main file of this file's book";
  const choice = await vscode.window.showQuickPick(mainFileChoices(server, uri), { placeHolder });
  const mainFile =
    choice === BROWSE ? (await vscode.window.showOpenDialog({ defaultUri: uri }))?.[0]?.toString() : choice?.value;
  if (mainFile !== undefined) {
    await server.execute("docbook.setMainFile", { uri: uri.toString(), mainFile });
  }
}

export async function chooseProfile(server: Server, status: Status | undefined): Promise<void> {
  if (!status?.profiles.length) {
    throw new Error("This book has no profiles. Define them under [profiles] in docbook-ls.toml.");
  }
  const choices: Choice<string | null>[] = [
    ...status.profiles.map((name) => ({
      label: name,
      description: name === status.profile ? "active" : "",
      value: name,
    })),
    { label: "No profile", description: "leave nothing out", value: "" },
    { label: "Default", description: "as the settings or docbook-ls.toml say", value: null },
  ];
  const choice = await vscode.window.showQuickPick(choices, { placeHolder: "The profile to check and preview" });
  if (choice) {
    await server.execute("docbook.setProfile", { uri: status.uri, profile: choice.value });
  }
}

/** Why a file is checked as it is. */
export async function explanationOf(server: Server, uri: string): Promise<string> {
  return (await server.execute<{ text: string }>("docbook.explain", { uri })).text;
}

export async function showExplanation(server: Server, { uri }: vscode.TextDocument): Promise<void> {
  const content = await explanationOf(server, uri.toString());
  const document = await vscode.workspace.openTextDocument({ content, language: "plaintext" });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}

/** Runs `docbook.wrap` or `docbook.changeElement`: once for the names that fit, and again with the chosen one. */
export async function chooseElement(
  server: Server,
  { document, selection }: vscode.TextEditor,
  command: string,
  placeHolder: string,
): Promise<void> {
  const place = { uri: document.uri.toString(), range: server.client?.code2ProtocolConverter.asRange(selection) };
  const names = await server.execute<string[]>(command, place);
  if (names.length === 0) {
    throw new Error("The schema allows no other element here.");
  }
  const element = await vscode.window.showQuickPick(names, { placeHolder });
  if (element !== undefined) {
    await server.execute(command, { ...place, element });
  }
}

const TABLE_SIZE = /^\s*([1-9]\d*)\s*[x×*, ]\s*([1-9]\d*)\s*$/;

export async function insertTable(server: Server, { document, selection }: vscode.TextEditor): Promise<void> {
  const size = await vscode.window.showInputBox({
    prompt: "Rows and columns. A row of headings is added.",
    value: "2 x 3",
    validateInput: (text) => (TABLE_SIZE.test(text) ? undefined : "Give two numbers, such as 2 x 3."),
  });
  const [, rows, columns] = TABLE_SIZE.exec(size ?? "")?.map(Number) ?? [];
  if (size !== undefined) {
    const { line, character } = selection.active;
    const place = { uri: document.uri.toString(), position: { line, character } };
    await server.execute("docbook.insertTable", { ...place, rows, columns });
  }
}

export async function showReferences(place: Place): Promise<void> {
  const uri = vscode.Uri.parse(place.uri);
  const position = new vscode.Position(place.position.line, place.position.character);
  const all = await vscode.commands.executeCommand<vscode.Location[]>("vscode.executeReferenceProvider", uri, position);
  const links = all.filter((found) => found.uri.toString() !== uri.toString() || !found.range.contains(position));
  await vscode.commands.executeCommand("editor.action.showReferences", uri, position, links);
}

/** The server offers its templates as code actions in an empty file. */
export async function newDocument(): Promise<void> {
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "docbook" }));
  await vscode.commands.executeCommand("editor.action.codeAction", { kind: "refactor.rewrite", apply: "never" });
}
