// The connection to the server, and the reader's clicks. Every address is relative, so a proxy may add a prefix.

import { Blocks } from "./blocks.js";
import { refreshFind } from "./find.js";
import { isEmbedded, onHost, tellHost } from "./host.js";
import { noteUpdate, reveal, watchReader } from "./scroll.js";
import "./search.js";
import { markCursor, required, revealInSidebar, setStyles, showStatus, toggleMenu } from "./view.js";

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
 * @property {import("./scroll.js").Place | null} reveal
 * @property {number | null} cursor
 * @property {boolean} scrollsEditor
 * @property {"web" | "terminal" | null} view
 */

const RETRY_MS = 1000;
const DISCONNECTED =
  "Not connected: the server has stopped, or cannot be reached. Edits are not shown. Trying again…";

const blocks = new Blocks(required(".page"));
const viewSwitch = required(".ui-view");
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
    view: viewSwitch.ariaPressed === "true" ? "terminal" : "web",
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
  events.onerror = () => noteLoss(destination);
}

/** @param {string} [destination] */
function noteLoss(destination) {
  disconnect();
  document.body.toggleAttribute("data-disconnected", true);
  showStatus(DISCONNECTED);
  retry = setTimeout(() => connect(destination), RETRY_MS);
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
    refreshFind();
  }
  document.title = update.title;
  document.documentElement.lang = update.language;
  setStyles(update.styles);
  viewSwitch.hidden = update.view === null;
  document.body.toggleAttribute("data-disconnected", false);
  const isNewPage = update.page !== last?.page;
  last = update;
  const cursorBlock = update.cursor === null ? null : blocks.element(update.cursor);
  markCursor(cursorBlock);
  showErrors(cursorBlock);
  if (isNewPage) {
    revealInSidebar();
  }
  noteUpdate();
  if (update.reveal) {
    reveal(blocks, update.reveal, isNewPage ? "leap" : "glide");
  }
}

/**
 * Shows the error of the block that the cursor or the pointer is in, or else the book's first.
 * @param {Element | null} inner
 */
function showErrors(inner) {
  if (!last || document.body.hasAttribute("data-disconnected")) {
    return;
  }
  const own = inner?.closest("[data-error]")?.getAttribute("data-error");
  const shown = own && !last.firstError?.endsWith(own) ? own : (last.firstError ?? "");
  showStatus(last.errors > 1 ? `${shown} (and ${last.errors - 1} more)` : shown);
}

/**
 * @param {string} address
 * @param {object} message
 */
function post(address, message) {
  const body = JSON.stringify({ page: last?.page, ...message });
  // The stream of updates tells of a lost connection.
  return fetch(address, { method: "POST", body }).catch(() => undefined);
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
  const asksForNewTab = (event.ctrlKey || event.metaKey) && !isEmbedded;
  if (!(link instanceof HTMLAnchorElement) || !address || asksForNewTab) {
    return;
  }
  event.preventDefault();
  if (address.startsWith("#")) {
    history.replaceState({ page: last?.page, top: scrollY }, "");
    history.pushState(null, "", `#${encodeURIComponent(address.slice(1))}`);
    go(address.slice(1));
  } else if (link.origin !== location.origin && isEmbedded) {
    tellHost({ type: "link", address: link.href });
  } else if (link.origin !== location.origin) {
    open(link.href, "_blank", "noopener,noreferrer");
  }
}

/** @param {MouseEvent} event */
function onDoubleClick(event) {
  const block = event.target instanceof Element ? blocks.around(event.target) : null;
  if (!block || !last || last.view === "terminal") {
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
  void post("jump", { block: block.index, word, skip });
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
viewSwitch.addEventListener("click", () => {
  viewSwitch.ariaPressed = String(viewSwitch.ariaPressed !== "true");
  connect();
});
// An editor's proxy may keep the stream open after the server has died.
onHost("stopped", () => noteLoss());
required(".page").addEventListener("pointerover", ({ target }) => {
  showErrors(target instanceof Element ? target : null);
});
watchReader(blocks, () => last?.scrollsEditor === true && last.view !== "terminal", (place) => post("scroll", place));
// A hidden tab costs the server nothing, and leaves the browser's six connections to the others.
document.addEventListener("visibilitychange", () => (document.hidden ? disconnect() : connect()));
connect(anchorInAddress() || undefined);
