// The document of the preview's webview: a frame around the server's page, and `media/frame.js`.

import * as vscode from "vscode";

function escape(text: string): string {
  return text.replace(/[&"<]/g, (character) => `&#${String(character.charCodeAt(0))};`);
}

function theme(): string {
  const { kind } = vscode.window.activeColorTheme;
  return kind === vscode.ColorThemeKind.Light || kind === vscode.ColorThemeKind.HighContrastLight ? "light" : "dark";
}

export function frame(webview: vscode.Webview, media: vscode.Uri, address: URL, file: vscode.Uri): string {
  const source = new URL(address);
  source.searchParams.set("theme", theme());
  source.searchParams.set("embedded", "");
  const script = webview.asWebviewUri(vscode.Uri.joinPath(media, "frame.js")).toString();
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src ${webview.cspSource}; frame-src ${source.origin}`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta http-equiv="Content-Security-Policy" content="${escape(policy)}">
<style>iframe { position: fixed; inset: 0; width: 100%; height: 100%; border: 0; }</style>
</head>
<body>
<iframe title="DocBook preview" data-file="${escape(file.toString())}"></iframe>
<script src="${escape(script)}" data-address="${escape(source.href)}"></script>
</body>
</html>`;
}

export function notice(text: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<head><meta http-equiv="Content-Security-Policy" content="default-src 'none'"></head>
<body><p>${escape(text)}</p></body>
</html>`;
}
