// Pasting and dropping. The server decides the text, and where an image belongs.

import * as vscode from "vscode";
import { withTrueEncodings } from "./encoding";
import { DOCUMENTS } from "./languages";
import { PASTE, type Pasted, type PastedContent } from "./protocol";
import type { Server } from "./server";

const KIND = vscode.DocumentDropOrPasteEditKind.Empty.append("docbook");
/** Converted HTML or Markdown. An ordinary paste never gives this. */
const MARKUP_KIND = KIND.append("markup");
const FILE_TYPES = ["text/uri-list", "files", "image/*"];
const MESSAGE_MS = 10_000;

interface Offer {
  content: PastedContent;
  /** What to save, if the server names a place for it. */
  bytes?: () => Thenable<Uint8Array>;
}

function fileOffer(uri: vscode.Uri): Offer {
  return { content: { file: uri.toString() }, bytes: () => vscode.workspace.fs.readFile(uri) };
}

async function filesIn(transfer: vscode.DataTransfer): Promise<Offer[]> {
  const list = (await transfer.get("text/uri-list")?.asString()) ?? "";
  const uris = list.split(/\r?\n/).filter((line) => line.startsWith("file:"));
  const images = [...transfer].flatMap(([type, item]) => (type.startsWith("image/") && item.asFile()) || []);
  // A file from the desktop has a URI too, which means nothing to a server on another machine.
  if (uris.length > 0 && (images.length === 0 || vscode.env.remoteName === undefined)) {
    return uris.map((uri) => fileOffer(vscode.Uri.parse(uri)));
  }
  return images.map((image) => ({ content: { image: image.name }, bytes: () => image.data() }));
}

async function workspaceEdit(document: vscode.TextDocument, pasted: Pasted, offer: Offer) {
  const rangeOf = ({ start, end }: Pasted["range"]) =>
    new vscode.Range(start.line, start.character, end.line, end.character);
  const edit = new vscode.WorkspaceEdit();
  if (pasted.saveAs !== null) {
    edit.createFile(vscode.Uri.parse(pasted.saveAs), { contents: await offer.bytes?.() });
  }
  const snippet = new vscode.SnippetString().appendText(pasted.before);
  snippet.appendPlaceholder(pasted.placeholder, 0).appendText(pasted.after);
  const main = vscode.SnippetTextEdit.replace(rangeOf(pasted.range), snippet);
  main.keepWhitespace = true;
  for (const { uri, range, newText } of pasted.otherEdits) {
    edit.replace(vscode.Uri.parse(uri), rangeOf(range), newText);
  }
  // Beside a snippet, another edit of the same file would become one too, and take the cursor.
  const isAlone = !edit.has(document.uri);
  const text = pasted.before + pasted.placeholder + pasted.after;
  edit.set(document.uri, [isAlone ? main : vscode.TextEdit.replace(main.range, text)]);
  return edit;
}

class Provider implements vscode.DocumentPasteEditProvider, vscode.DocumentDropEditProvider {
  constructor(private readonly server: Server) {}

  async provideDocumentPasteEdits(
    document: vscode.TextDocument,
    [range, ...others]: readonly vscode.Range[],
    transfer: vscode.DataTransfer,
    context: vscode.DocumentPasteEditContext,
  ): Promise<vscode.DocumentPasteEdit[]> {
    if (!range || others.length > 0) {
      return [];
    }
    const text = (await transfer.get("text/plain")?.asString()) ?? "";
    const paste = async (offers: Offer[], kind: vscode.DocumentDropOrPasteEditKind) => {
      const found = await this.ask(document, range, offers);
      return found ? [Object.assign(new vscode.DocumentPasteEdit("", found.title, kind), found)] : [];
    };
    const files = await filesIn(transfer);
    // An office program copies a picture of its text beside the text.
    const isText = text !== "" && files.every(({ content }) => "image" in content) && transfer.get("text/html");
    if (files.length > 0 && !isText) {
      return paste(files, KIND);
    } else if (context.triggerKind === vscode.DocumentPasteTriggerKind.PasteAs) {
      // What an editor copies as HTML is only its colours.
      const html = transfer.get("vscode-editor-data") ? "" : await transfer.get("text/html")?.asString();
      return paste([{ content: html ? { html } : { text } }], MARKUP_KIND);
    }
    const mayBeUrl = !range.isEmpty && /^\s*\w+:\S+\s*$/.test(text);
    return mayBeUrl ? paste([{ content: { url: text } }], KIND) : [];
  }

  async provideDocumentDropEdits(
    document: vscode.TextDocument,
    position: vscode.Position,
    transfer: vscode.DataTransfer,
  ): Promise<vscode.DocumentDropEdit | undefined> {
    const found = await this.ask(document, new vscode.Range(position, position), await filesIn(transfer));
    return found && Object.assign(new vscode.DocumentDropEdit("", found.title, KIND), found);
  }

  /** With no answer, the editor pastes as it does without us. */
  private async ask(document: vscode.TextDocument, range: vscode.Range, [offer, ...others]: Offer[]) {
    const client = this.server.client;
    if (!client || !offer) {
      return undefined;
    }
    try {
      if (others.length > 0) {
        throw new Error("Insert one file at a time.");
      }
      const request = async () => {
        const pasted = await client.sendRequest(PASTE, {
          textDocument: { uri: document.uri.toString() },
          range: client.code2ProtocolConverter.asRange(range),
          content: offer.content,
        });
        return { title: pasted.title, additionalEdit: await workspaceEdit(document, pasted, offer) };
      };
      return (await withTrueEncodings(request, (found) => [found.additionalEdit], document.uri)) ?? undefined;
    } catch (error) {
      if (error instanceof Error && !("url" in offer.content)) {
        vscode.window.setStatusBarMessage(`$(warning) ${error.message}`, MESSAGE_MS);
      }
      return undefined;
    }
  }
}

export function providePasting(server: Server): vscode.Disposable[] {
  const provider = new Provider(server);
  return [
    vscode.languages.registerDocumentPasteEditProvider(DOCUMENTS, provider, {
      providedPasteEditKinds: [KIND, MARKUP_KIND],
      pasteMimeTypes: [...FILE_TYPES, "text/plain", "text/html"],
    }),
    vscode.languages.registerDocumentDropEditProvider(DOCUMENTS, provider, {
      providedDropEditKinds: [KIND],
      dropMimeTypes: FILE_TYPES,
    }),
  ];
}

export async function pasteAsDocBook(): Promise<void> {
  await vscode.commands.executeCommand("editor.action.pasteAs", { kind: MARKUP_KIND.value });
}
