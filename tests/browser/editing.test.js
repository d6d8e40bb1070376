// The page beside an editor.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { content, inView, open, scrollTop } from "./support/browser.js";
import { edit } from "./support/editor.js";
import { book } from "./support/project.js";
import { proxy } from "./support/proxy.js";

/**
 * Waits for the first double click to reach the editor.
 * @param {{ jumps: import("./support/editor.js").Jump[] }} editor
 */
async function jump(editor) {
  for (let tries = 0; editor.jumps.length === 0 && tries < 600; tries++) {
    await sleep(50);
  }
  return editor.jumps.map(({ uri, selection }) => [decodeURI(uri).split("/").at(-1), selection.start.line, selection.start.character]);
}

test("typing changes its block, and leaves images and the scroll position alone", async (t) => {
  const editor = await edit(t, book(5), "one.xml");
  const page = await open(t, editor.url);
  await editor.cursor("one.xml", "Low 30");
  await inView(page, "Low 30");
  const [top, image, neighbour] = [await scrollTop(page), await page.$("img"), await page.$("text='Low 31'")];
  /** @type {string[]} */
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  const original = editor.text("one.xml");
  const typed = " <emphasis>tide</emphasis></para><para>next";
  for (let length = 1; length <= typed.length; length++) {
    await editor.write("one.xml", original.replace("Low 30", `Low 30${typed.slice(0, length)}`));
    await sleep(10);
    assert.match(await page.locator("main").innerText(), /Start[^]*Low 59[^]*Springs/);
  }
  await inView(page, "next");
  assert.equal(await page.locator("em").innerText(), "tide");
  assert.equal(await scrollTop(page), top);
  assert.ok(await image?.evaluate((element) => element.isConnected));
  assert.ok(await neighbour?.evaluate((element) => element.isConnected));
  assert.deepEqual(requests, []);
  assert.deepEqual(editor.jumps, []);
});

test("after any edits, a patched page equals a fresh one", async (t) => {
  const editor = await edit(t, book(5), "one.xml");
  const page = await open(t, editor.url);
  const pieces = ["<para>a</para>", "<note>", "</para>", "<", "<footnote><para>f</para></footnote>", "<sect1><title>S</title>",
    "<informaltable><tgroup cols='1'><tbody><row><entry>", "<xref linkend='x'/>", "<ulink url='u'>", "<screen>\n", "<listitem>", "<td>"];
  let seed = 1;
  /** @param {number} limit */
  const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  for (let round = 0; round < 8; round++) {
    let text = book(5)["one.xml"];
    for (let step = 0; step < 8; step++) {
      const at = 40 + random(600);
      text = text.slice(0, at) + pieces[random(pieces.length)] + text.slice(at + random(3) * random(30));
      await editor.write("one.xml", text);
      await sleep(10);
    }
    await editor.write("one.xml", text.replace("Ebb", `Round ${round}`));
    await page.getByRole("heading", { name: `Round ${round}` }).waitFor();
    assert.equal(await content(page), await content(await open(t, editor.url)));
  }
});

test("errors and dangling links are marked where they are", async (t) => {
  const editor = await edit(t, book(5), "one.xml");
  const page = await open(t, editor.url);
  await editor.write("one.xml", editor.text("one.xml").replace("Low 2<", "Low 2 <xref linkend='gone'/><"));
  assert.equal(await page.locator("[data-error] > .dangling").innerText(), "gone");
  assert.match(await page.getByRole("status").innerText(), /^one\.xml:6: .*gone/);
  await editor.write("one.xml", book(5)["one.xml"]);
  await page.locator("[data-error]").waitFor({ state: "detached" });
});

test("the page follows the cursor, unless it shows that place already", async (t) => {
  const editor = await edit(t, book(5), "one.xml");
  const page = await open(t, editor.url);
  await editor.cursor("two.xml", "High 3");
  await inView(page, "High 3");
  const top = await scrollTop(page);
  await editor.cursor("two.xml", "High 2");
  await editor.write("two.xml", editor.text("two.xml").replace("High 2", "Moved"));
  await inView(page, "Moved");
  assert.equal(await scrollTop(page), top);
  await editor.cursor("one.xml", "Low 1<");
  await inView(page, "Low 1");
});

test("a double click moves the editor to that word, in whichever file", async (t) => {
  const editor = await edit(t, book(5), "one.xml");
  const page = await open(t, editor.url);
  const end = await page.getByText("more water").evaluate((element) => {
    element.scrollIntoView();
    const range = new Range();
    range.selectNodeContents(element);
    const { right, top, height } = range.getBoundingClientRect();
    return { x: right - 10, y: top + height / 2 };
  });
  await page.mouse.dblclick(end.x, end.y);
  assert.deepEqual(await jump(editor), [["two.xml", 7, "<para>é😀 water, more ".length]]);
});

test("a huge book shows one part, and its links, sidebar and history lead to the others", async (t) => {
  const editor = await edit(t, book(10000), "one.xml");
  const page = await open(t, editor.url);
  assert.equal(await page.getByText("High 0").count(), 0);
  await page.getByRole("link", { name: "Section 2.1, “Springs”" }).click();
  await inView(page, "é😀 water, more water");
  await page.goBack();
  await inView(page, "Low 0");
  await page.locator(".ui-sidebar").getByText("Flood").click();
  await inView(page, "High 0");
  await editor.cursor("one.xml", "Low 50");
  await inView(page, "Low 50");
});

test("behind a path prefix, several tabs reconnect and catch up", async (t) => {
  const editor = await edit(t, book(5), "one.xml");
  const front = await proxy(t, editor.url);
  const pages = [await open(t, front.url), await open(t, front.url.slice(0, -1))];
  const image = await pages[0].$("img");
  front.cut();
  await pages[0].getByText("Not connected").waitFor();
  await editor.write("one.xml", editor.text("one.xml").replace("Low 0", "Meanwhile"));
  front.mend();
  for (const page of pages) {
    await inView(page, "Meanwhile");
    assert.equal(await page.getByRole("status", { includeHidden: true }).textContent(), "");
  }
  assert.ok(await image?.evaluate((element) => element.isConnected && element.naturalWidth === 30));
  await pages[1].getByText("Meanwhile").dblclick({ position: { x: 10, y: 10 } });
  assert.deepEqual(await jump(editor), [["one.xml", 3, 6]]);
});
