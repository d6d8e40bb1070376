// Where the page is: on the writer's file, level with the editor, and back after its server has died.

import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { inView, open, scrollTop } from "./support/browser.js";
import { edit } from "./support/editor.js";
import { book, paragraphs } from "./support/project.js";

/** @typedef {import("playwright-core").Page} Page */

const LARGE = 10000;

/**
 * Waits until a paragraph stands this far down the room between the page's bars, from 0 to 1.
 * @param {Page} page
 * @param {string} text
 * @param {number} height
 */
async function atHeight(page, text, height) {
  const element = await page.locator("main").getByText(text, { exact: true }).elementHandle();
  await page.waitForFunction(
    ({ element, height }) => {
      const head = document.querySelector(".ui-bar")?.getBoundingClientRect().bottom ?? 0;
      const top = element?.getBoundingClientRect().top ?? NaN;
      return Math.abs(top - head - height * (innerHeight - head - 72)) < 4;
    },
    { element, height },
  );
}

/** @param {() => boolean} holds */
async function until(holds) {
  for (let tries = 0; !holds(); tries++) {
    assert.ok(tries < 600, `never true: ${holds}`);
    await sleep(50);
  }
}

test("a cursor in the comment at a file's head shows that file", async (t) => {
  const files = book(LARGE);
  files["two.xml"] = `<!-- The second chapter. -->\n${files["two.xml"]}`;
  const editor = await edit(t, files, "two.xml", { preview: { position: { line: 0, character: 5 } } });
  const page = await open(t, editor.url);
  assert.equal(await page.title(), "Flood");
});

test("a small book opens with the writer's chapter at the top", async (t) => {
  const editor = await edit(t, book(40), "two.xml", { preview: { position: { line: 0, character: 0 } } });
  const page = await open(t, editor.url);
  const heading = await page.locator("main").getByRole("heading", { name: "Flood" }).elementHandle();
  await page.waitForFunction((heading) => {
    const top = heading?.getBoundingClientRect().top ?? NaN;
    return top > 0 && top < innerHeight / 4;
  }, heading);
});

for (const reportsCursor of [true, false]) {
  test(`a rename leaves the page alone, if the editor ${reportsCursor ? "reports" : "hides"} its cursor`, async (t) => {
    const editor = await edit(t, book(LARGE), "one.xml");
    const page = await open(t, editor.url);
    if (reportsCursor) {
      await editor.cursor("one.xml", "deep");
    }
    const place = { textDocument: { uri: editor.uri("one.xml") }, position: { line: 1, character: 30 } };
    await editor.client.sendRequest("textDocument/rename", { ...place, newName: "tide" });
    for (const name of ["one.xml", "two.xml"]) {
      await editor.write(name, editor.text(name).replace('"deep"', '"tide"'));
    }
    await page.locator("main a[href='#tide']:not(.dangling)").first().waitFor();
    await page.locator(".ui-status:empty").waitFor({ state: "attached" });
    assert.equal(await page.title(), "Ebb");
  });
}

test("the page scrolls with the editor, line by line and into its next page", async (t) => {
  const files = book(5);
  const section = (/** @type {string} */ name) => `<sect1><title>${name}</title>\n${paragraphs(name, 3000)}</sect1>\n`;
  const lines = `<para>Long\n${"and longer\n".repeat(200)}</para>\n`;
  files["two.xml"] = `<chapter id="deep"><title>Flood</title>\n${lines}${["Neap", "Spring", "King"].map(section).join("")}</chapter>`;
  const editor = await edit(t, files, "one.xml", { settings: { scrollEditor: true } });
  const page = await open(t, editor.url);
  const lineOf = (/** @type {string} */ text) => files["two.xml"].split(`>${text}<`)[0].split("\n").length - 1;
  for (const text of ["Neap 100", "Neap 101", "Spring 7", "Neap 2900"]) {
    await editor.scroll("two.xml", lineOf(text));
    await atHeight(page, text, 0);
  }
  // The cursor's line has the same height in both windows.
  await editor.scroll("two.xml", lineOf("King 50"), lineOf("King 69"));
  await atHeight(page, "King 69", 1);
  await editor.scroll("two.xml", 10);
  await page.getByText("and longer").waitFor();
  const top = await scrollTop(page);
  await editor.scroll("two.xml", 30);
  await page.waitForFunction((top) => scrollY > top + 20, top);
  assert.deepEqual(editor.scrolls, []);
});

test("scrolling the page moves the editor if that is asked for, and its echo moves nothing", async (t) => {
  const editor = await edit(t, book(5), "one.xml", { settings: { scrollEditor: true } });
  const page = await open(t, editor.url);
  await page.mouse.move(600, 300);
  const distance = await page.getByText("Low 20").evaluate((element) => element.getBoundingClientRect().top - 36);
  const wanted = (await scrollTop(page)) + Math.round(distance);
  await page.mouse.wheel(0, distance);
  await until(() => editor.scrolls.at(-1) === 23);
  // The reader's hand stays on the wheel, however slow this machine is.
  await page.evaluate(() => setInterval(() => dispatchEvent(new Event("wheel")), 50));
  await editor.scroll("one.xml", 40);
  await editor.write("one.xml", editor.text("one.xml").replace("Low 21", "Echo"));
  await page.getByText("Echo").waitFor();
  assert.ok(Math.abs((await scrollTop(page)) - wanted) <= 1);

  const other = await edit(t, book(5), "one.xml");
  const quiet = await open(t, other.url);
  await quiet.mouse.wheel(0, 400);
  await quiet.getByText("Low 30").dblclick();
  await until(() => other.jumps.length > 0);
  assert.deepEqual(other.scrolls, []);
});

test("the block with the cursor is marked", async (t) => {
  const editor = await edit(t, book(5), "one.xml");
  const page = await open(t, editor.url);
  for (const text of ["Low 12", "Low 13"]) {
    await editor.cursor("one.xml", text);
    await page.waitForFunction(
      (block) => {
        const [mark, box] = [document.querySelector(".ui-cursor"), block].map((node) => node?.getBoundingClientRect());
        return mark && box && Math.abs(mark.top - box.top) < 1 && mark.height > 0 && mark.right < box.left;
      },
      await page.getByText(text).elementHandle(),
    );
  }
});

test("a dead server shows, and the page comes back with the next", async (t) => {
  const editor = await edit(t, book(5), "one.xml");
  const page = await open(t, editor.url);
  editor.server.kill("SIGKILL");
  await once(editor.server, "exit");
  await page.getByRole("status").getByText("the server has stopped").waitFor();
  const next = await edit(t, book(5), "one.xml", { preview: { resume: editor.url } });
  assert.equal(next.url, editor.url);
  await next.write("one.xml", next.text("one.xml").replace("Low 0", "Revived"));
  await inView(page, "Revived");
  const third = await edit(t, book(5), "one.xml", { preview: { resume: editor.url } });
  assert.notEqual(new URL(third.url).pathname, new URL(editor.url).pathname);
});

test("search finds words on other pages, as they are now", async (t) => {
  const editor = await edit(t, book(LARGE), "one.xml");
  const page = await open(t, editor.url);
  await page.keyboard.type("/more water");
  await page.getByRole("search").getByText("Springs").click();
  await inView(page, "é😀 water, more water");
  await editor.write("one.xml", editor.text("one.xml").replace("Low 7<", "Driftwood<"));
  await inView(page, "Driftwood");
  await page.getByRole("searchbox").fill("driftw");
  await page.getByRole("search").getByText("Ebb").waitFor();
});

test("in a narrow pane, the controls and the errors leave the first and last lines free", async (t) => {
  const files = book(5);
  files["two.xml"] = files["two.xml"].replace("more water", "more <xref linkend='gone'/> water");
  const page = await open(t, (await edit(t, files, "book.xml")).url);
  await page.setViewportSize({ width: 400, height: 500 });
  /** @param {string} selector */
  const box = (selector) => page.locator(selector).first().evaluate((node) => node.getBoundingClientRect().toJSON());
  assert.ok((await box(".ui-menu")).bottom <= (await box(".ui-bar")).bottom);
  assert.ok((await box(".ui-bar")).bottom <= (await box("main")).top);
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  assert.ok((await box("main")).bottom <= (await box(".ui-status")).top);
  assert.deepEqual([(await box(".ui-bar")).width, (await box(".ui-status")).width], [400, 400]);
});

test("a reference page can be shown as the terminal would, and stays live", async (t) => {
  const files = book(5);
  files["two.xml"] = `<chapter id="deep"><title>Tools</title><refentry>
<refmeta><refentrytitle>tide</refentrytitle><manvolnum>1</manvolnum></refmeta>
<refnamediv><refname>tide</refname><refpurpose>predict high water</refpurpose></refnamediv>
<refsect1><title>Usage</title><para>Twice daily.</para></refsect1></refentry></chapter>`;
  const editor = await edit(t, files, "one.xml");
  const page = await open(t, editor.url);
  const button = page.getByRole("button", { name: "Terminal" });
  assert.equal(await button.isVisible(), false);
  await editor.cursor("two.xml", "Twice");
  await button.click();
  await editor.write("two.xml", files["two.xml"].replace("Twice", "Thrice"));
  assert.match(await page.locator("pre", { hasText: "Thrice" }).innerText(), /^TIDE\(1\)[^]*\nUSAGE\n +Thrice daily\./);
  await editor.cursor("one.xml", "Low 3<");
  await inView(page, "Low 3");
});
