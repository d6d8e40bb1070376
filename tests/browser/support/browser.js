// One headless Chromium for a test file, which can reach nothing but this machine.

import assert from "node:assert/strict";
import { after } from "node:test";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
});
after(() => browser.close());

/**
 * A tab that has drawn its page. An error in its script fails the test.
 * @param {import("node:test").TestContext} t
 * @param {string} url
 */
export async function open(t, url) {
  const page = await browser.newPage({ viewport: { width: 1100, height: 600 } });
  /** @type {Error[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  t.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(url);
  await page.waitForSelector("main");
  return page;
}

/**
 * The page's HTML, without the keys that the script gives to blocks and with attributes in one order.
 * @param {Page} page
 */
export function content(page) {
  return page.locator(".page").evaluate((root) => {
    /** @type {(node: Node) => string} */
    const write = (node) => {
      if (!(node instanceof Element)) {
        return node.textContent ?? "";
      }
      const attributes = [...node.attributes].filter(({ name }) => name !== "data-block");
      const written = attributes.map(({ name, value }) => ` ${name}="${value}"`).sort();
      return `<${node.localName}${written.join("")}>${[...node.childNodes].map(write).join("")}</>`;
    };
    return write(root);
  });
}

/**
 * Waits until the element with this text is in the window.
 * @param {Page} page
 * @param {string} text
 */
export async function inView(page, text) {
  const element = await page.locator("main").getByText(text, { exact: true }).elementHandle();
  await page.waitForFunction((element) => {
    const top = element?.getBoundingClientRect().top ?? -1;
    return top >= 0 && top < innerHeight;
  }, element);
}

/** @param {Page} page */
export const scrollTop = (page) => page.evaluate(() => scrollY);
