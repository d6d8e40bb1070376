// What the reader sees besides the book: the status line, the menu, the cursor's mark and
// the user's style sheets.

/** How near an edge of the window a place may be, in pixels, and still count as visible. */
const MARGIN = 24;
/** From the cursor's mark to the text, in pixels. */
const CURSOR_GAP = 12;

/** @param {string} selector */
export function required(selector) {
  const element = document.querySelector(selector);
  if (!(element instanceof HTMLElement)) {
    throw new Error(`the page lacks ${selector}`);
  }
  return element;
}

const status = required(".ui-status");
const menu = required(".ui-menu");
const cursorMark = required(".ui-cursor");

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

/** @type {Element | null} */
let cursorBlock = null;

/**
 * Draws a bar in the margin, beside the block that holds the editor's cursor.
 * @param {Element | null} block
 */
export function markCursor(block) {
  cursorBlock = block;
  const main = block?.closest("main");
  cursorMark.toggleAttribute("hidden", !main);
  if (!block || !main) {
    return;
  }
  const { top, height } = block.getBoundingClientRect();
  const { left, right } = main.getBoundingClientRect();
  const { direction, paddingInlineStart } = getComputedStyle(main);
  const inset = Math.max(0, parseFloat(paddingInlineStart) - CURSOR_GAP);
  const x = direction === "rtl" ? right - inset : left + inset;
  cursorMark.style.cssText = `top: ${top + scrollY}px; left: ${x + scrollX}px; height: ${height}px`;
}

new ResizeObserver(() => markCursor(cursorBlock)).observe(required(".page"));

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
