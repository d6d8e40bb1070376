import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { LATIN_1, SGML_PART } from "./support/book";
import { scenario } from "./support/scenario";
import { eventually } from "./support/wait";
import { BRIEFLY } from "./support/workbench";

scenario("typing brings completions, end tags and diagnostics", async ({ launch }) => {
  const window = await launch();
  const { keyboard } = window.page;
  await window.openChapter("one.xml");
  await window.shows("The Harbour");

  await window.goTo(4, 1);
  await keyboard.type("<simpa");
  await window.complete("simpara");
  await window.shows("<simpara></simpara>");
  await keyboard.type("<emphasis>");
  await window.shows("<simpara><emphasis></emphasis></simpara>");
  await keyboard.type('<xref linkend="fr');
  await window.complete("french");
  await window.shows('<emphasis><xref linkend="french"');

  // Only once the unfinished tag is marked does the mark's absence show that the server has caught up.
  await window.editor.locator(".squiggly-error").first().waitFor();
  await window.command("File: Revert File");
  await window.page.locator(".tab.dirty").waitFor({ state: "detached" });
  await window.editor.locator(".squiggly-error").first().waitFor({ state: "detached" });
  await window.goTo(3, 29);
  await keyboard.type("x");
  await window.editor.locator(".squiggly-error").waitFor();
  await keyboard.press("F8");
  await window.editor.locator(".marker-widget").getByText("hxarbour").waitFor();

  await window.command("DocBook: New Document…");
  await window.page.locator(".action-widget").getByText("Man page").first().waitFor();
});

scenario("a rename keeps the bytes of closed files, and a link jumps", async ({ launch, folder }) => {
  const window = await launch();
  const read = (name: string) => readFileSync(path.join(folder, name), "latin1");
  await window.openChapter("one.xml");
  await window.goTo(3, 30);
  await window.rename("port");
  await eventually(() => {
    assert.equal(read("latin.xml"), LATIN_1.replace("harbour", "port"));
    assert.match(read("two.xml"), /^<chapter id="port">/);
    assert.match(read("one.xml"), /linkend="port"/);
  });

  await eventually(async () => {
    await window.page.keyboard.press("F12");
    await window.activeTab("two.xml").waitFor(BRIEFLY);
  });
  await window.status("Ln 1, Col 14").waitFor();
  await window.editor.locator(".codelens-decoration a", { hasText: "2" }).click();
  await window.page.locator(".peekview-widget .ref-tree").getByText("latin.xml").waitFor();

  // This file has no declaration to tell its encoding.
  await window.open("old.sgml", "SGML");
  await window.status("old.sgml · DocBook SGML 4.1").waitFor();
  await window.goTo(5, 12);
  await window.rename("pier");
  await eventually(() => {
    assert.equal(read("part.sgml"), SGML_PART.replace("quay", "pier"));
  });
});

scenario("other XML is left alone, and a book's profile, main file and elements can be chosen", async ({ launch }) => {
  const window = await launch();
  const colour = (text: string) => window.style(window.token(text), "color");
  await window.open("pom.xml", "XML");
  await window.openChapter("two.xml");
  await eventually(async () => {
    assert.notEqual(await colour("title"), await colour("Penguins"));
  });

  await window.status("No profile").click();
  await window.pick("linux");
  await window.status("linux").waitFor();
  await eventually(async () => {
    assert.equal(await window.style(window.token("Daemons"), "opacity"), "0.55");
    assert.equal(await window.style(window.token("Penguins"), "opacity"), "1");
  });

  // The server has read both files by now, and pom.xml is not well-formed.
  await window.open("pom.xml", "XML");
  await window.page.locator('[id="status.problems"][aria-label*="No Problems"]').waitFor();
  assert.equal(await window.status("No main file").count(), 0);

  await window.openChapter("two.xml");
  await window.goTo(5, 21);
  await window.command("DocBook: Change Element…");
  await window.pick("literal");
  await window.shows("<literal>Moorings</literal>");
  await window.goTo(4, 22);
  await window.command("DocBook: Wrap in Element…");
  await window.pick("quote");
  await window.shows("<quote>Penguins</quote>");

  await window.status("book.xml ·").click();
  await window.choice("short.xml").waitFor();
  assert.equal(await window.choice("one.xml").count(), 0);
  await window.pick("short.xml");
  await window.status("short.xml · DocBook XML 4.5").waitFor();

  await window.openChapter("latin.xml");
  await window.shows("Déjà vu");

  await window.open("names.dtd", "DTD");
  await eventually(async () => {
    assert.equal(new Set([await colour("Names"), await colour("ENTITY"), await colour("Brest")]).size, 3);
  });
});
