// An editor that shows the page in a frame lends it its colours, and takes its links and keys.

import { openFind } from "./find.js";

export const isEmbedded = parent !== window && new URLSearchParams(location.search).has("embedded");

/** With Ctrl or Cmd, these act on the page's own selection and fields. */
const EDITING_KEYS = new Map([
  ["a", "selectAll"],
  ["c", "copy"],
  ["x", "cut"],
  ["v", "paste"],
  ["z", "undo"],
]);

/**
 * Whoever frames the page has its token already, so any origin may hear this.
 * @param {object} message
 */
export function tellHost(message) {
  parent.postMessage(message, "*");
}

/**
 * @template Message
 * @param {string} type
 * @param {(message: Message) => void} handle
 */
export function onHost(type, handle) {
  addEventListener("message", ({ source, data }) => {
    if (isEmbedded && source === parent && data?.type === type) {
      handle(data);
    }
  });
}

/** @param {{ theme: string, colours: Record<string, string> }} data */
function setTheme(data) {
  const root = document.documentElement;
  root.dataset.theme = data.theme;
  root.dataset.host = "";
  for (const [name, colour] of Object.entries(data.colours)) {
    root.style.setProperty(`--host-${name}`, colour);
  }
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { type, key, code, keyCode, ctrlKey, metaKey, shiftKey, altKey, repeat } = event;
  const hasCommandKey = ctrlKey || metaKey;
  const shortcut = hasCommandKey && !shiftKey && !altKey ? key.toLowerCase() : "";
  const edit = EDITING_KEYS.get(shortcut);
  const isTyped = event.target instanceof HTMLInputElement && !/^F\d/.test(key) && !hasCommandKey;
  if (shortcut === "f") {
    event.preventDefault();
    openFind();
  } else if (edit) {
    // On a Mac these keys belong to the application's menu, which does not reach a nested frame.
    if (metaKey && type === "keydown" && document.execCommand(edit)) {
      event.preventDefault();
    }
  } else if (!isTyped) {
    // A browser around the editor would print, save or reload.
    const movesInPage = /^(Arrow|Home|End|Backspace|Delete)/.test(key);
    if ((hasCommandKey && !altKey && !movesInPage) || /^F\d/.test(key)) {
      event.preventDefault();
    }
    const init = { key, code, keyCode, ctrlKey, metaKey, shiftKey, altKey, repeat };
    tellHost({ type: "key", event: type, init });
  }
}

if (isEmbedded) {
  onHost("theme", setTheme);
  addEventListener("keydown", onKey);
  addEventListener("keyup", onKey);
  tellHost({ type: "ready" });
}
