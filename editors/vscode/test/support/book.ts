// The folder that every test starts from.

const DOCTYPE = `<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN"
  "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd"`;

export const LATIN_1 = `<?xml version="1.0" encoding="ISO-8859-1"?>
<chapter id="french">
  <title>Marées</title>
  <para>Déjà vu à l'été: <xref linkend="harbour"/>.</para>
</chapter>
`;

export const SGML_PART = `<sect1><title>Marées</title>
<para>Déjà vu à l'été: <xref linkend=quay>.
</sect1>
`;

export const BOOK: Record<string, string | Buffer> = {
  "book.xml": `${DOCTYPE} [
<!ENTITY one SYSTEM "one.xml">
<!ENTITY two SYSTEM "two.xml">
<!ENTITY latin SYSTEM "latin.xml">
]>
<book><title>Tides</title>&one;&two;&latin;</book>
`,
  "short.xml": `${DOCTYPE} [
<!ENTITY two SYSTEM "two.xml">
]>
<book><title>Short tides</title>&two;</book>
`,
  "one.xml": `<chapter id="first">
  <title>First</title>
  <para>See <xref linkend="harbour"/>.</para>

</chapter>
`,
  "two.xml": `<chapter id="harbour">
  <title>The Harbour</title>
  <para os="bsd">Daemons</para>
  <para os="linux">Penguins</para>
  <para><emphasis>Moorings</emphasis></para>
${"  <para>Water.</para>\n".repeat(60)}  <para>Lighthouse</para>
  <para><ulink url="http://editor.localhost/chart">Chart</ulink></para>
</chapter>
`,
  "latin.xml": Buffer.from(LATIN_1, "latin1"),
  "docbook-ls.toml": `main = "book.xml"\n[profiles.linux]\nos = "linux"\n`,
  "pom.xml": "<project>\n  <unclosed>\n</project>\n",
  "old.sgml": `<!DOCTYPE article PUBLIC "-//OASIS//DTD DocBook V4.1//EN" [
<!ENTITY part SYSTEM "part.sgml">
]>
<article><title>Old</title>
<sect1 id=quay><title>Quay</title><para>Stone.
</sect1>
&part;
</article>
`,
  "part.sgml": Buffer.from(SGML_PART, "latin1"),
  "modern.sgml": `${DOCTYPE}>\n<book><title>XML, by another name</title></book>\n`,
  "three.xml": `<chapter><title>Slack Water</title><para>Calm.</para></chapter>\n`,
  "fr.po": `#: two.xml:2\nmsgid "The Harbour"\nmsgstr "Le port"\n`,
  "names.dtd": `<!-- Names -->\n<!ENTITY port "Brest">\n`,
};
