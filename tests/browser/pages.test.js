// The pages that `render` writes, opened from the disk.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { inView, open } from "./support/browser.js";
import { BINARY, book, project } from "./support/project.js";

/**
 * @param {import("node:test").TestContext} t
 * @param {Record<string, string>} files
 */
function frontPage(t, files) {
  const folder = project(t, files);
  spawnSync(BINARY, ["render", "book.xml", "--chunk", "-o", "out"], { cwd: folder });
  return open(t, pathToFileURL(join(folder, "out", "index.html")).href);
}

/**
 * @param {string} language
 * @param {string} body
 */
const article = (language, body) => ({
  "book.xml": `<article xmlns="http://docbook.org/ns/docbook" version="5.0" xml:lang="${language}">
    <title>T</title>${body}</article>`,
});

test("a search leads to another page, with no server", async (t) => {
  const page = await frontPage(t, book(5));
  await page.getByRole("searchbox").fill("more water");
  await page.locator(".ui-finder a").first().click();
  await inView(page, "é😀 water, more water");
});

test("a narrow window has the contents behind a button", async (t) => {
  const page = await frontPage(t, book(5));
  await page.setViewportSize({ width: 400, height: 600 });
  assert.equal(await page.locator(".ui-sidebar").isVisible(), false);
  await page.locator(".ui-site-bar summary").click();
  assert.equal(await page.locator(".ui-sidebar").isVisible(), true);
});

test("Hebrew runs from the right, and a file's name in it from the left", async (t) => {
  const page = await frontPage(t, article("he", "<para>קובץ <filename>/etc/a</filename></para>"));
  /** @param {string} selector */
  const direction = (selector) =>
    page.locator(selector).evaluate((element) => getComputedStyle(element).direction);
  assert.deepEqual([await direction(".para"), await direction(".filename")], ["rtl", "ltr"]);
});

test("a wide table takes the margins, and never widens the page", async (t) => {
  const cells = "<td>configuration_value</td>".repeat(9);
  const page = await frontPage(t, article("en", `<informaltable><tr>${cells}</tr></informaltable>`));
  for (const width of [500, 1200]) {
    await page.setViewportSize({ width, height: 600 });
    assert.ok(Number((await page.locator(".scroll").boundingBox())?.width) > 0.9 * width);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  }
});
