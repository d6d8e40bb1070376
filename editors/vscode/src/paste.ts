// Pasting and dropping. The server decides the text, and where an image belongs.

import * as vscode from "vscode";
import { withTrueEncodings } from "./encoding";
import { DOCUMENTS } from "./languages";
import { PASTE, type Pasted, type PastedContent } from "./protocol";
import type { Server } from "./server";

const KIND = vscode.DocumentDropOrPasteEditKind.Empty.append("docbook");
/** Converted HTML or Markdown. After an ordinary paste, this is only offered. */
const MARKUP_KIND = KIND.append("markup");
const FILE_TYPES = ["text/uri-list", "files", "image/*"];
const MESSAGE_MS = 10_000;
/** How long after "Paste as DocBook" the editor may take to read the clipboard. */
const CLIPBOARD_MS = 2000;

interface Offer {
  content: PastedContent;
  /** The user may want no markup, so a refusal is no news. */
  isGuess?: boolean;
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

export class Pasting implements vscode.DocumentPasteEditProvider, vscode.DocumentDropEditProvider {
  private askedForMarkupAt = -Infinity;

  constructor(private readonly server: Server) {}

  listen(): vscode.Disposable[] {
    return [
      vscode.languages.registerDocumentPasteEditProvider(DOCUMENTS, this, {
        providedPasteEditKinds: [KIND, MARKUP_KIND],
        pasteMimeTypes: [...FILE_TYPES, "text/plain", "text/html"],
      }),
      vscode.languages.registerDocumentDropEditProvider(DOCUMENTS, this, {
        providedDropEditKinds: [KIND],
        dropMimeTypes: FILE_TYPES,
      }),
    ];
  }

  /** An extension can read only the clipboard's plain text. The rest comes with a paste, which a browser forbids. */
  async pasteAsDocBook({ document, selection }: vscode.TextEditor): Promise<void> {
    if (vscode.env.uiKind === vscode.UIKind.Desktop) {
      this.askedForMarkupAt = performance.now();
      await vscode.commands.executeCommand("editor.action.clipboardPasteAction");
    } else {
      const text = await vscode.env.clipboard.readText();
      const found = await this.ask(document, selection, [{ content: { text } }]);
      await (found && vscode.workspace.applyEdit(found.additionalEdit));
    }
  }

  async provideDocumentPasteEdits(
    document: vscode.TextDocument,
    [range, ...others]: readonly vscode.Range[],
    transfer: vscode.DataTransfer,
    context: vscode.DocumentPasteEditContext,
  ): Promise<vscode.DocumentPasteEdit[]> {
    if (!range || others.length > 0) {
      return [];
    }
    const wantsMarkup =
      context.triggerKind === vscode.DocumentPasteTriggerKind.PasteAs ||
      performance.now() - this.askedForMarkupAt < CLIPBOARD_MS;
    this.askedForMarkupAt = -Infinity;
    const text = (await transfer.get("text/plain")?.asString()) ?? "";
    // What an editor copies as HTML is only its colours.
    const html = transfer.get("vscode-editor-data") ? "" : await transfer.get("text/html")?.asString();
    const paste = async (offers: Offer[], kind: vscode.DocumentDropOrPasteEditKind) => {
      const found = await this.ask(document, range, offers);
      return found ? [Object.assign(new vscode.DocumentPasteEdit("", found.title, kind), found)] : [];
    };
    const files = await filesIn(transfer);
    // An office program copies a picture of its text beside the text.
    const isPictureOfText = text !== "" && html && files.every(({ content }) => "image" in content);
    if (files.length > 0 && !isPictureOfText) {
      return paste(files, KIND);
    } else if (!range.isEmpty && /^\s*\w+:\S+\s*$/.test(text)) {
      return paste([{ content: { url: text }, isGuess: true }], KIND);
    } else if (wantsMarkup) {
      return paste([{ content: html ? { html } : { text } }], MARKUP_KIND);
    }
    const offered = html ? await paste([{ content: { html }, isGuess: true }], MARKUP_KIND) : [];
    return offered.map((edit) => Object.assign(edit, { yieldTo: [vscode.DocumentDropOrPasteEditKind.Text] }));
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
      if (error instanceof Error && !offer.isGuess) {
        vscode.window.setStatusBarMessage(`$(warning) ${error.message}`, MESSAGE_MS);
      }
      return undefined;
    }
  }
}
