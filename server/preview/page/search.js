// Search of the whole book, with the box that chunked pages have.

import { required } from "./view.js";

/** @type {Promise<unknown> | undefined} */
let loaded;

async function load() {
  try {
    return await (await fetch("entries")).json();
  } catch {
    loaded = undefined;
    return [];
  }
}

/** @type {HTMLElement} */
const box = Reflect.get(globalThis, "docbookSearchBox")({
  label: "Search the book",
  nothing: "Nothing found",
  entries: () => (loaded ??= load()),
});
required(".ui-menu").after(box);

// The book may have been edited since the last search, and on any page.
box.addEventListener("focusout", ({ relatedTarget }) => {
  if (!(relatedTarget instanceof Node && box.contains(relatedTarget))) {
    loaded = undefined;
  }
});
addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.ctrlKey && !event.metaKey && !(event.target instanceof HTMLInputElement)) {
    event.preventDefault();
    box.querySelector("input")?.focus();
  }
});
