// Finding text in the page, where the browser's own bar cannot reach it: inside an editor.

import { required } from "./view.js";

const MAX_MATCHES = 2000;

const form = required(".ui-find");
const field = /** @type {HTMLInputElement} */ (required(".ui-find input"));
const count = required(".ui-find span");

/** @type {Range[]} */
let matches = [];
let current = 0;

/**
 * The visible places that have some text. A match may run across inline markup and line ends.
 * @param {string} query
 */
function search(query) {
  const main = document.querySelector("main");
  const words = query.split(/\s+/).filter(Boolean);
  if (!main || words.length === 0) {
    return [];
  }
  /** @type {{ node: Node, start: number }[]} */
  const pieces = [];
  let text = "";
  const walker = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    pieces.push({ node: walker.currentNode, start: text.length });
    text += walker.currentNode.nodeValue;
  }
  const pattern = words.map((word) => word.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join("\\s+");
  let at = 0;
  /** @type {(offset: number) => [Node, number]} */
  const locate = (offset) => {
    while (pieces[at + 1]?.start <= offset) {
      at += 1;
    }
    return [pieces[at].node, offset - pieces[at].start];
  };
  const found = [...text.matchAll(new RegExp(pattern, "giu"))].slice(0, MAX_MATCHES);
  const ranges = found.map((match) => {
    const range = new Range();
    range.setStart(...locate(match.index));
    range.setEnd(...locate(match.index + match[0].length));
    return range;
  });
  return ranges.filter((range) => range.getClientRects().length > 0);
}

function draw() {
  const match = matches[current];
  CSS.highlights.set("found", new Highlight(...matches));
  CSS.highlights.set("current", match ? new Highlight(match) : new Highlight());
  count.textContent = match ? `${current + 1} of ${matches.length}` : field.value && "No results";
}

/** @param {number} index */
function goTo(index) {
  current = (index + matches.length) % Math.max(1, matches.length);
  draw();
  const box = matches[current]?.getBoundingClientRect();
  if (box && (box.top < form.getBoundingClientRect().bottom || box.bottom > innerHeight)) {
    scrollBy(0, box.top - innerHeight / 3);
  }
}

export function openFind() {
  form.hidden = false;
  field.focus();
  field.select();
  refreshFind();
}

/** Looks again, after the page has changed. */
export function refreshFind() {
  if (!form.hidden) {
    matches = search(field.value);
    current = Math.max(0, Math.min(current, matches.length - 1));
    draw();
  }
}

field.addEventListener("input", () => {
  matches = search(field.value);
  goTo(Math.max(0, matches.findIndex((match) => match.getBoundingClientRect().top >= 0)));
});
field.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && !event.isComposing) {
    event.preventDefault();
    goTo(current + (event.shiftKey ? -1 : 1));
  } else if (event.key === "Escape") {
    form.hidden = true;
    CSS.highlights.clear();
  }
});
