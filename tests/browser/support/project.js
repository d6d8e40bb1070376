// Books in a temporary folder.

import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const BINARY = process.env.DOCBOOK_LS ?? "docbook-ls";

/** @param {number} width */
export const picture = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="20"/>`;

/**
 * @param {string} name
 * @param {number} count
 */
export const paragraphs = (name, count) => Array.from({ length: count }, (_, n) => `<para>${name} ${n}</para>\n`).join("");

/**
 * A book of two chapters. With many paragraphs, it is too large for one page.
 * @param {number} count
 */
export const book = (count) => ({
  "book.xml": `<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "docbookx.dtd" [
<!ENTITY one SYSTEM "one.xml"><!ENTITY two SYSTEM "two.xml">]>
<book><title>Tides</title>&one;&two;</book>`,
  "one.xml": `<chapter id="one"><title>Ebb</title>
<para>Start. <xref linkend="deep"/></para>
<figure><title>Map</title><mediaobject><imageobject><imagedata fileref="map.svg"/></imageobject></mediaobject></figure>
${paragraphs("Low", 60)}</chapter>`,
  "two.xml": `<chapter id="two"><title>Flood</title>
${paragraphs("High", count)}<sect1 id="deep"><title>Springs</title>
<para>é😀 water, more water</para></sect1></chapter>`,
  "map.svg": picture(30),
});

/**
 * Writes files, which go when the test ends, and gives their folder.
 * @param {import("node:test").TestContext} t
 * @param {Record<string, string>} files
 */
export function project(t, files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "docbook-ls é ")));
  t.after(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, ".git"));
  Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, name), text));
  return folder;
}
