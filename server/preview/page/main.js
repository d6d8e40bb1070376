// The connection to the server, and the reader's clicks. Every address is relative, so a proxy may add a prefix.

import { Blocks } from "./blocks.js";
import { required, reveal, revealInSidebar, setStyles, showStatus, toggleMenu } from "./view.js";

/**
 * @typedef {object} Update
 * @property {string} page
 * @property {string} title
 * @property {string} language
 * @property {string[]} styles
 * @property {boolean} remoteImages
 * @property {number} errors
 * @property {string | null} firstError
 * @property {number} serial
 * @property {import("./blocks.js").Splice[]} splices
 * @property {{ block: number, fraction: number } | null} reveal
 */

const RETRY_MS = 1000;

const blocks = new Blocks(required(".page"));
/** @type {EventSource | undefined} */
let events;
/** @type {Update | undefined} */
let last;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let retry;

function disconnect() {
  clearTimeout(retry);
  events?.close();
}

/** @param {string} [destination] An anchor to go to. With none, the page stays where it is. */
function connect(destination) {
  disconnect();
  const at = destination ?? last?.page;
  const query = new URLSearchParams({
    ...(at !== undefined && { at }),
    ...(last && destination === undefined && { seen: String(last.serial) }),
  });
  let isFirst = true;
  events = new EventSource(`events?${query}`);
  events.onmessage = (/** @type {MessageEvent<string>} */ message) => {
    apply(JSON.parse(message.data), isFirst);
    if (destination !== undefined) {
      scrollToAnchor(destination);
    }
    isFirst = false;
    destination = undefined;
  };
  // The browser's own retry would repeat the old query, and gives up when a proxy answers with an error.
  events.onerror = () => {
    disconnect();
    showStatus("Not connected. Trying again…");
    retry = setTimeout(() => connect(destination), RETRY_MS);
  };
}

/**
 * @param {Update} update
 * @param {boolean} isFirst
 */
function apply(update, isFirst) {
  if (last && last.remoteImages !== update.remoteImages) {
    // The setting is part of the Content Security Policy, which comes with the document.
    location.reload();
  }
  if (isFirst) {
    blocks.replace(update.splices.flatMap((splice) => splice.insert));
  } else {
    update.splices.forEach((splice) => blocks.splice(splice));
  }
  if (update.splices.length > 0) {
    blocks.draw();
  }
  document.title = update.title;
  document.documentElement.lang = update.language;
  setStyles(update.styles);
  showStatus(update.errors > 1 ? `${update.firstError} (and ${update.errors - 1} more)` : (update.firstError ?? ""));
  if (update.page !== last?.page) {
    revealInSidebar();
  }
  const target = update.reveal && blocks.element(update.reveal.block);
  if (update.reveal && target) {
    reveal(target, update.reveal.fraction);
  }
  last = update;
}

/** @param {string} anchor */
function scrollToAnchor(anchor) {
  const target = document.getElementById(anchor);
  if (target && anchor !== last?.page) {
    target.scrollIntoView();
  } else {
    scrollTo(0, 0);
  }
}

/** @param {string} anchor */
function go(anchor) {
  if (document.getElementById(anchor)) {
    scrollToAnchor(anchor);
  } else {
    connect(anchor);
  }
}

/** @param {MouseEvent} event */
function onClick(event) {
  toggleMenu(event.target);
  const link = event.target instanceof Element ? event.target.closest("a[href]") : null;
  const address = link?.getAttribute("href");
  if (!(link instanceof HTMLAnchorElement) || !address || event.ctrlKey || event.metaKey) {
    return;
  }
  event.preventDefault();
  if (address.startsWith("#")) {
    history.replaceState({ page: last?.page, top: scrollY }, "");
    history.pushState(null, "", `#${encodeURIComponent(address.slice(1))}`);
    go(address.slice(1));
  } else if (link.origin !== location.origin) {
    open(link.href, "_blank", "noopener,noreferrer");
  }
}

/** @param {MouseEvent} event */
function onDoubleClick(event) {
  const block = event.target instanceof Element ? blocks.around(event.target) : null;
  if (!block || !last) {
    return;
  }
  const selection = getSelection();
  const word = selection?.toString().trim() ?? "";
  const before = new Range();
  before.selectNodeContents(block.element);
  if (selection?.anchorNode && block.element.contains(selection.anchorNode)) {
    before.setEnd(selection.anchorNode, selection.anchorOffset);
  }
  const skip = word ? before.toString().split(word).length - 1 : 0;
  const body = JSON.stringify({ page: last.page, block: block.index, word, skip });
  fetch("jump", { method: "POST", body }).catch(() => showStatus("Not connected."));
}

function anchorInAddress() {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return location.hash.slice(1);
  }
}

/** @param {PopStateEvent} event */
function onHistory({ state }) {
  if (state && state.page === last?.page) {
    scrollTo(0, state.top);
  } else {
    go(state?.page ?? anchorInAddress());
  }
}

const theme = new URLSearchParams(location.search).get("theme");
if (theme) {
  document.documentElement.dataset.theme = theme;
}
history.scrollRestoration = "manual";
addEventListener("click", onClick);
addEventListener("dblclick", onDoubleClick);
addEventListener("popstate", onHistory);
// A hidden tab costs the server nothing, and leaves the browser's six connections to the others.
document.addEventListener("visibilitychange", () => (document.hidden ? disconnect() : connect()));
connect(anchorInAddress() || undefined);
