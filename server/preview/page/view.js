// What the reader sees besides the book: the scroll position, the status line, the menu and the user's style sheets.

/** How near an edge of the window a place may be, in pixels, and still count as visible. */
const MARGIN = 24;

/** @param {string} selector */
export function required(selector) {
  const element = document.querySelector(selector);
  if (!element) {
    throw new Error(`the page lacks ${selector}`);
  }
  return element;
}

const status = required(".ui-status");
const menu = required(".ui-menu");

/** @param {string} text */
export function showStatus(text) {
  if (status.textContent !== text) {
    status.textContent = text;
  }
}

/** @param {EventTarget | null} clicked */
export function toggleMenu(clicked) {
  menu.setAttribute("aria-expanded", String(clicked === menu && menu.getAttribute("aria-expanded") !== "true"));
}

/**
 * Scrolls to a place within a block, unless that is visible already.
 * @param {Element} block
 * @param {number} fraction
 */
export function reveal(block, fraction) {
  // An empty paragraph has no box.
  const shown = [block, block.previousElementSibling, block.parentElement].find((near) => near?.getClientRects().length);
  if (!shown) {
    return;
  }
  const { top, height } = shown.getBoundingClientRect();
  const place = top + height * fraction;
  const isWhollyVisible = top >= 0 && top + height <= innerHeight;
  if (!isWhollyVisible && (place < (fraction > 0 ? MARGIN : 0) || place > innerHeight - MARGIN)) {
    scrollBy(0, place - innerHeight / 3);
  }
}

/** Keeps the sidebar's entry for this page in sight, without moving the page. */
export function revealInSidebar() {
  const entry = document.querySelector(".ui-sidebar [aria-current]");
  const top = entry?.getBoundingClientRect().top ?? 0;
  if (top < 0 || top > innerHeight - 2 * MARGIN) {
    entry?.closest(".ui-sidebar")?.scrollBy(0, top - innerHeight / 3);
  }
}

/** @type {HTMLLinkElement[]} */
let sheets = [];

/**
 * An old sheet stays until its successor has loaded, so that the page does not flash.
 * @param {string[]} addresses
 */
export function setStyles(addresses) {
  if (addresses.join() === sheets.map((sheet) => sheet.getAttribute("href")).join()) {
    return;
  }
  const old = sheets;
  sheets = addresses.map((href) => Object.assign(document.createElement("link"), { rel: "stylesheet", href }));
  const loads = sheets.map((sheet) => new Promise((settle) => (sheet.onload = sheet.onerror = settle)));
  document.head.append(...sheets);
  void Promise.all(loads).then(() => old.forEach((sheet) => sheet.remove()));
}
