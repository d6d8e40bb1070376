// Searching a book in the browser. Chunked pages load this from a file, so it is no module.
"use strict";

/**
 * @typedef {{address: string, title: string, text: string}} Entry
 * @typedef {{entry: Entry, before: string, match: string, after: string}} Result
 */

(() => {
  const MAX_RESULTS = 50;
  const CONTEXT_BEFORE = 40;
  const CONTEXT_AFTER = 110;
  const SCORES = { wholeTitle: 100, inTitle: 20, phrase: 10 };
  /** More mentions than this do not make a better result. */
  const MAX_MENTIONS = 8;

  /**
   * Without case and accents. Each character keeps its offset, so a match can be quoted.
   * @param {string} text
   */
  const fold = (text) =>
    text
      .replace(/[\u00c0-\u052f\u1e00-\u1fff]/g, (letter) => letter.normalize("NFD").charAt(0))
      .toLowerCase()
      .replaceAll("\u03c2", "\u03c3");

  /** @type {WeakMap<Entry, {title: string, text: string}>} */
  const folded = new WeakMap();

  /** @param {Entry} entry */
  function foldedForm(entry) {
    const form = folded.get(entry) ?? { title: fold(entry.title), text: fold(entry.text) };
    folded.set(entry, form);
    return form;
  }

  /**
   * Zero unless the entry has every word.
   * @param {Entry} entry
   * @param {string[]} words
   */
  function score(entry, words) {
    const { title, text } = foldedForm(entry);
    let total = 0;
    for (const word of words) {
      const mentions = text.split(word, MAX_MENTIONS + 1).length - 1;
      const points = mentions + (title.includes(word) ? SCORES.inTitle : 0);
      if (points === 0) return 0;
      total += points;
    }
    const phrase = words.join(" ");
    const name = title.replace(/^[\w.]+\. | \(.*\)$/g, "");
    if (name === phrase) total += SCORES.wholeTitle;
    if (title.includes(phrase) || text.includes(phrase)) total += SCORES.phrase;
    return total;
  }

  /**
   * @param {Entry} entry
   * @param {string[]} words
   * @returns {Result}
   */
  function quote(entry, words) {
    const { text } = foldedForm(entry);
    const found = [words.join(" "), ...words].find((word) => text.includes(word)) ?? "";
    const start = text.indexOf(found);
    const end = start + found.length;
    const from = Math.max(0, start - CONTEXT_BEFORE);
    const to = end + CONTEXT_AFTER;
    return {
      entry,
      before: (from > 0 ? "…" : "") + entry.text.slice(from, start),
      match: entry.text.slice(start, end),
      after: entry.text.slice(end, to) + (to < text.length ? "…" : ""),
    };
  }

  /**
   * The entries that have every word of the query, the best first.
   * @param {Entry[]} entries
   * @param {string} query
   */
  function docbookSearch(entries, query) {
    const words = fold(query.normalize()).split(/\s+/).filter(Boolean);
    if (words.length === 0) return [];
    return entries
      .map((entry) => ({ entry, points: score(entry, words) }))
      .filter(({ points }) => points > 0)
      .sort((a, b) => b.points - a.points)
      .slice(0, MAX_RESULTS)
      .map(({ entry }) => quote(entry, words));
  }

  /**
   * @template {keyof HTMLElementTagNameMap} Tag
   * @param {Tag} tag
   * @param {(string | Node)[]} children
   */
  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  /** @param {Result} result */
  function line({ entry, before, match, after }) {
    const quoted = element("small", before, element("mark", match), after);
    const link = element("a", element("b", entry.title), quoted);
    link.setAttribute("href", entry.address);
    return element("li", link);
  }

  /**
   * A search field with its results. `entries` is called for each query, and may keep its answer.
   * @param {{label: string, nothing: string, entries: () => Promise<Entry[]>}} options
   */
  function docbookSearchBox({ label, nothing, entries }) {
    const field = Object.assign(element("input"), { type: "search", placeholder: label });
    field.setAttribute("aria-label", label);
    const list = Object.assign(element("ol"), { hidden: true });
    list.setAttribute("aria-live", "polite");
    const box = Object.assign(element("div", field, list), { className: "ui-finder" });
    box.setAttribute("role", "search");

    const show = async () => {
      const lines = docbookSearch(await entries(), field.value).map(line);
      list.replaceChildren(...(lines.length > 0 ? lines : [element("li", nothing)]));
      list.hidden = field.value.trim() === "";
    };
    field.addEventListener("input", show);
    field.addEventListener("focus", show);
    document.addEventListener("click", (event) => {
      if (event.target !== field) list.hidden = true;
    });
    box.addEventListener("keydown", (event) => {
      /** @type {HTMLElement[]} */
      const stops = [field, ...list.querySelectorAll("a")];
      const at = stops.findIndex((stop) => stop === event.target);
      if (event.key === "ArrowDown") stops[at + 1]?.focus();
      else if (event.key === "ArrowUp") stops[at - 1]?.focus();
      else if (event.key === "Enter" && at === 0 && !event.isComposing) stops[1]?.click();
      else if (event.key === "Escape") list.hidden = true;
      else return;
      event.preventDefault();
    });
    return box;
  }

  Object.assign(globalThis, { docbookSearch, docbookSearchBox });
})();
