// The language server over standard input and output, driven as an editor drives it.

import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node.js";
import { BINARY, project } from "./project.js";

/** @typedef {{ uri: string, selection: { start: { line: number, character: number } } }} Jump */

/**
 * Opens a file of a new project, and starts its preview.
 * @param {import("node:test").TestContext} t
 * @param {Record<string, string>} files
 * @param {string} active
 * @param {{ settings?: object, preview?: object }} [options] The server's settings, and more for `docbook.preview`.
 */
export async function edit(t, files, active, { settings, preview } = {}) {
  const folder = project(t, files);
  const server = spawn(BINARY, ["--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const client = createMessageConnection(new StreamMessageReader(server.stdout), new StreamMessageWriter(server.stdin));
  t.after(() => {
    client.dispose();
    server.kill();
  });
  /** @type {Map<string, string>} */
  const buffers = new Map();
  let version = 0;
  const editor = {
    url: "",
    /** @type {Jump[]} */
    jumps: [],
    /** @type {number[]} The lines that the page has asked to have at the top. */
    scrolls: [],
    server,
    client,
    /** @param {string} name */
    uri: (name) => pathToFileURL(join(folder, name)).href,
    /** @param {string} name */
    text: (name) => buffers.get(name) ?? files[name],
    /** @param {string} name */
    async open(name) {
      if (!buffers.has(name)) {
        buffers.set(name, files[name]);
        const textDocument = { uri: editor.uri(name), languageId: "xml", version, text: files[name] };
        await client.sendNotification("textDocument/didOpen", { textDocument });
      }
    },
    /**
     * @param {string} name
     * @param {string} text
     */
    async write(name, text) {
      await editor.open(name);
      buffers.set(name, text);
      const textDocument = { uri: editor.uri(name), version: ++version };
      await client.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    },
    /**
     * Puts the cursor before some text.
     * @param {string} name
     * @param {string} text
     */
    async cursor(name, text) {
      await editor.open(name);
      const lines = editor.text(name).split(text)[0].split("\n");
      const position = { line: lines.length - 1, character: lines[lines.length - 1].length };
      await client.sendNotification("docbook/cursor", { textDocument: { uri: editor.uri(name) }, position });
    },
    /**
     * Shows 20 lines of a file.
     * @param {string} name
     * @param {number} first
     * @param {number} line The cursor's.
     */
    async scroll(name, first, line = 0) {
      await editor.open(name);
      const [position, visible] = [{ line, character: 0 }, { first, last: first + 19 }];
      await client.sendNotification("docbook/cursor", { textDocument: { uri: editor.uri(name) }, position, visible });
    },
  };
  client.onNotification("docbook/scroll", (/** @type {{ line: number }} */ { line }) => void editor.scrolls.push(line));
  client.onRequest("window/showDocument", (/** @type {Jump} */ jump) => ({ success: editor.jumps.push(jump) > 0 }));
  client.listen();
  const capabilities = { experimental: { docbook: { scroll: true } } };
  await client.sendRequest("initialize", { rootUri: editor.uri(""), capabilities, initializationOptions: settings });
  await client.sendNotification("initialized", {});
  await editor.open(active);
  const command = { command: "docbook.preview", arguments: [{ uri: editor.uri(active), ...preview }] };
  editor.url = await client.sendRequest("workspace/executeCommand", command);
  return editor;
}
