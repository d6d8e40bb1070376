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

  await page.evaluate(async () => {
    const html = new Blob(["<ul><li><em>Ebb</em></li></ul><pre>a\n b</pre>"], { type: "text/html" });
    const text = new Blob(["Ebb"], { type: "text/plain" });
    await navigator.clipboard.write([new ClipboardItem({ "text/html": html, "text/plain": text })]);
  });
  await window.command("DocBook: Paste as DocBook");
  await window.shows("<emphasis>Ebb</emphasis>");

  await window.openChapter("book.xml");
  const file = page.getByRole("treeitem", { name: "three.xml", exact: true });
  await file.hover();
  await page.mouse.down();
  await page.keyboard.down("Shift");
  await window.token("&two;").hover({ position: { x: 1, y: 5 }, force: true });
  await window.token("&two;").hover({ position: { x: 2, y: 5 }, force: true });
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
  assert.match(read("one.xml"), /\n {2}<programlisting>a\n b<\/programlisting>/);
});
