// The page as the server knows it: a list of pieces of HTML, each starting with a block's start tag.

import { KEY, morph } from "./morph.js";

/** @typedef {{ at: number, remove: number, insert: string[] }} Splice */

export class Blocks {
  /** @type {{ key: string, html: string }[]} */
  #list = [];
  #lastKey = 0;
  #root;

  /** @param {Element} root */
  constructor(root) {
    this.#root = root;
  }

  /**
   * Takes a whole page. The blocks that it shares with the old one keep their elements.
   * @param {string[]} pieces
   */
  replace(pieces) {
    const old = Map.groupBy(this.#list, (block) => block.html);
    this.#list = pieces.map((html) => old.get(html)?.shift() ?? { key: this.#newKey(), html });
  }

  /** @param {Splice} splice */
  splice({ at, remove, insert }) {
    const inserted = insert.map((html) => ({ key: this.#newKey(), html }));
    this.#list = this.#list.slice(0, at).concat(inserted, this.#list.slice(at + remove));
  }

  #newKey() {
    return String(++this.#lastKey);
  }

  /** Brings the document into line with the list. A template's content is inert, so parsing it loads no image. */
  draw() {
    const template = document.createElement("template");
    template.innerHTML = this.#list.map(({ key, html }) => html.replace(/^<\w+/, `$& ${KEY}="${key}"`)).join("");
    morph(this.#root, template.content);
  }

  /** The blocks that are on the page itself, in order. */
  inMain() {
    return [...this.#root.querySelectorAll(`main [${KEY}]`)];
  }

  /** @param {number} index */
  element(index) {
    return this.#root.querySelector(`[${KEY}="${this.#list[index]?.key}"]`);
  }

  /**
   * The innermost block around an element.
   * @param {Element} inner
   */
  around(inner) {
    const element = inner.closest(`[${KEY}]`);
    const index = this.#list.findIndex(({ key }) => key === element?.getAttribute(KEY));
    return element && index >= 0 ? { element, index } : null;
  }
}
