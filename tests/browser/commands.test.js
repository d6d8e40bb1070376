// `docbook-ls preview` and `docbook-ls render`, with no editor.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { inView, open } from "./support/browser.js";
import { BINARY, book, picture, project } from "./support/project.js";

/**
 * @param {import("node:test").TestContext} t
 * @param {string} cwd
 * @returns {Promise<string>}
 */
async function serve(t, cwd) {
  const server = spawn(BINARY, ["preview", "book.xml"], { cwd, stdio: ["ignore", "pipe", "inherit"] });
  t.after(() => server.kill());
  return (await once(createInterface(server.stdout), "line"))[0];
}

/**
 * @param {string} cwd
 * @param {string[]} flags
 */
const render = (cwd, ...flags) => spawnSync(BINARY, ["render", "one.xml", ...flags], { cwd, encoding: "utf8" });

test("the page follows text, images and style sheets on disk", async (t) => {
  const files = { ...book(5), "docbook-ls.toml": "preview.css = 'own.css'", "own.css": "body { tab-size: 1 }" };
  const folder = project(t, files);
  const page = await open(t, await serve(t, folder));
  /** @param {string} size */
  const styled = (size) => page.waitForFunction((size) => getComputedStyle(document.body).tabSize === size, size);
  await styled("1");
  writeFileSync(join(folder, "two.xml"), files["two.xml"].replace("High 3", "Saved"));
  await inView(page, "Saved");
  writeFileSync(join(folder, "map.svg"), picture(120));
  await page.waitForFunction(() => document.querySelector("img")?.naturalWidth === 120);
  writeFileSync(join(folder, "own.css"), "body { tab-size: 22 }");
  await styled("22");
});

test("the page takes a theme, fits a narrow pane, and prints without its controls", async (t) => {
  const url = await serve(t, project(t, book(5)));
  const page = await open(t, `${url}?theme=dark`);
  const paper = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)));
  assert.ok((await paper()) < 64);
  await page.setViewportSize({ width: 320, height: 600 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  assert.equal(await page.locator(".ui-sidebar").isVisible(), false);
  await page.getByRole("button", { name: "Contents" }).click();
  assert.equal(await page.locator(".ui-sidebar").isVisible(), true);
  await page.emulateMedia({ media: "print" });
  assert.equal(await page.locator(".ui-sidebar").isVisible(), false);
  assert.equal(await paper(), 255);
});

test("a hostile document runs no script and fetches nothing", async (t) => {
  const run = "document.documentElement.dataset.ran=1";
  const folder = project(t, {
    "book.xml": `<article xmlns="http://docbook.org/ns/docbook" xmlns:l="http://www.w3.org/1999/xlink" version="5.0">
      <title>&lt;/title>&lt;script>${run}&lt;/script></title><para><link l:href="javascript:${run}">link</link></para>
      <mediaobject><imageobject><imagedata fileref="https://example.org/a.png"/></imageobject></mediaobject>
      <mediaobject><imageobject><imagedata fileref="map.svg"/></imageobject></mediaobject>
      <svg xmlns="http://www.w3.org/2000/svg" onload="${run}"><script>${run}</script><image href="//example.org/b"/></svg></article>`,
    "map.svg": `<svg xmlns="http://www.w3.org/2000/svg" onload="${run}"/>`,
  });
  spawnSync(BINARY, ["render", "book.xml", "-o", "book.html"], { cwd: folder });
  const pages = [await open(t, await serve(t, folder)), await open(t, pathToFileURL(join(folder, "book.html")).href)];
  for (const page of pages) {
    await page.getByText("link").click();
    assert.equal(await page.locator("[data-ran], body script, [onload], [src*='example.org'], image").count(), 0);
  }
  const image = await pages[0].locator("img").evaluate((/** @type {HTMLImageElement} */ element) => element.src);
  await pages[0].goto(image);
  assert.equal(await pages[0].evaluate(() => document.documentElement.hasAttribute("data-ran")), false);
});

test("render --chunk writes linked pages with their images", async (t) => {
  const folder = project(t, book(5));
  assert.equal(render(folder, "--chunk", "-o", "out").status, 0);
  assert.deepEqual(readdirSync(join(folder, "out")).sort(), ["deep.html", "docbook-ls-search.js", "docbook-ls.css", "docbook-ls.js", "index.html", "map.svg", "one.html", "two.html"]);
  const page = await open(t, pathToFileURL(join(folder, "out", "index.html")).href);
  await page.getByRole("link", { name: "Next" }).click();
  await page.waitForFunction(() => document.querySelector("img")?.naturalWidth === 30);
  await page.getByRole("link", { name: "Section 2.1" }).click();
  await inView(page, "é😀 water, more water");
});

test("render writes a faulty book and says so, but never writes over a source or out of its folder", (t) => {
  const files = { ...book(5), "two.xml": "<chapter id='two'><title>Flood</title><para>unclosed</chapter>" };
  const folder = project(t, files);
  const faulty = render(folder);
  assert.deepEqual([faulty.status, faulty.stdout.includes("unclosed</p>")], [1, true]);
  mkdirSync(join(folder, "out"));
  writeFileSync(join(folder, "notes.txt"), "mine");
  symlinkSync("../notes.txt", join(folder, "out", "one.html"));
  for (const flags of [["-o", "two.xml"], ["-o", "map.svg"], ["--chunk", "-o", "out"]]) {
    assert.equal(render(folder, ...flags).status, 2, flags.join(" "));
  }
  const texts = ["two.xml", "map.svg", "notes.txt"].map((name) => readFileSync(join(folder, name), "utf8"));
  assert.deepEqual(texts, [files["two.xml"], files["map.svg"], "mine"]);
});
