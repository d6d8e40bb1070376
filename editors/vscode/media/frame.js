// Runs in the preview's webview, between the editor and the server's page in its frame.

const editor = acquireVsCodeApi();
const frame = document.querySelector("iframe");
const address = document.currentScript.dataset.address;
const origin = new URL(address).origin;

/** Each of the page's colours, and the editor's that may supply it. A theme need not define all. */
const COLOURS = {
  background: ["editor-background"],
  text: ["editor-foreground"],
  panel: ["sideBar-background", "editorWidget-background"],
  faint: ["descriptionForeground"],
  border: ["contrastBorder", "panel-border"],
  link: ["textLink-foreground"],
};

function sendTheme() {
  const style = getComputedStyle(document.documentElement);
  const valueOf = (name) => style.getPropertyValue(`--vscode-${name}`);
  const colours = Object.entries(COLOURS).map(([role, names]) => [role, names.map(valueOf).find(Boolean)]);
  const theme = document.body.dataset.vscodeThemeKind?.endsWith("light") ? "light" : "dark";
  frame.contentWindow.postMessage({ type: "theme", theme, colours: Object.fromEntries(colours) }, origin);
}

function onPageMessage(message) {
  if (message.type === "ready") {
    sendTheme();
  } else if (message.type === "link") {
    editor.postMessage(message);
  } else if (message.type === "key") {
    // The editor listens for keys in this window, and not in the frame's.
    dispatchEvent(new KeyboardEvent(message.event === "keyup" ? "keyup" : "keydown", message.init));
  }
}

addEventListener("message", ({ source, origin: sender, data }) => {
  if (source === frame.contentWindow && sender === origin) {
    onPageMessage(data);
  } else if (source !== frame.contentWindow && data.type === "file") {
    editor.setState({ uri: data.uri });
  } else if (source !== frame.contentWindow && data.type === "stopped") {
    frame.contentWindow.postMessage(data, origin);
  }
});
addEventListener("focus", () => setTimeout(() => frame.focus()));
new MutationObserver(sendTheme).observe(document.documentElement, { attributeFilter: ["style"] });
new MutationObserver(sendTheme).observe(document.body, { attributes: true });
editor.setState({ uri: frame.dataset.file });
// Only now, or the page might be ready before this script listens.
frame.src = address;
