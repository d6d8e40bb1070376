import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { scenario } from "./support/scenario";
import { eventually } from "./support/wait";

scenario("what is pasted or dropped becomes markup, and the book is exported", async ({ launch, folder }) => {
  const window = await launch();
  const { page } = window;
  const read = (name: string) => readFileSync(path.join(folder, name), "utf8");
  await window.open("modern.sgml", "DocBook");
  await window.openChapter("one.xml");

  await window.goTo(3, 9);
  await page.keyboard.press("Control+Shift+ArrowRight");
  await window.paste({ "text/plain": "https://example.org/" });
  await window.shows('<para><ulink url="https://example.org/">See</ulink> <xref');

  await window.goTo(4, 1);
  await window.paste({ "image/png": "pixels" });
  await window.shows('        <imagedata fileref="images/first.png"/>');
  await page.keyboard.type("Neaps");
  await window.shows("    <title>Neaps</title>");
  assert.equal(read("images/first.png"), "pixels");

  await page.evaluate(() => navigator.clipboard.writeText("    a\n     b\n"));
  await window.command("DocBook: Paste as DocBook");
  await window.shows("<programlisting>a");

  await window.goTo(2, 10);
  await window.paste({ "text/html": "<em>Ebb</em>", "text/plain": "Ebb" });
  await window.shows("<title>EbbFirst</title>");
  await page.locator(".post-edit-widget").click();
  await page.locator(".action-widget").getByText("Paste as DocBook").waitFor();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await window.shows("<title><emphasis>Ebb</emphasis>First</title>");

  await window.goTo(3, 9);
  await window.command("DocBook: Insert Table…");
  await page.locator(".quick-input-message", { hasText: "Rows and columns" }).waitFor();
  await page.keyboard.type("1 x 4\n");
  await window.shows('cols="4"');

  await window.openChapter("book.xml");
  const file = page.getByRole("treeitem", { name: "three.xml", exact: true });
  await file.hover();
  await page.mouse.down();
  await page.keyboard.down("Shift");
  await window.editor
    .locator(".view-line", { hasText: "Tides" })
    .getByText("two")
    .hover({ position: { x: 1, y: 5 }, force: true });
  await window.editor
    .locator(".view-line", { hasText: "Tides" })
    .getByText("two")
    .hover({ position: { x: 2, y: 5 }, force: true });
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await window.shows('<!ENTITY three SYSTEM "three.xml">');

  await window.command("DocBook: Export…");
  await window.pick("html");
  await page.getByRole("button", { name: "OK", exact: true }).click();
  await page.locator(".notifications-toasts").getByText("Exported book.html.").waitFor();
  await eventually(() => {
    assert.match(read("book.html"), /Neaps[^]*Slack Water/);
  });
  assert.match(read("one.xml"), /Neaps<\/title>\n {4}<programlisting>a\n b<\/programlisting>/);

  await window.open("fr.po", "PO");
  await window.status("book.xml · DocBook XML 4.5").waitFor();
  await window.goTo(3, 9);
  await page.keyboard.type("&bogus;");
  await window.editor.locator(".squiggly-error").first().waitFor();
});
