<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN"
  "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd" [
<!ENTITY product "Kettle">
<!ENTITY intro SYSTEM "intro.xml">
<!ENTITY brewing SYSTEM "brewing.xml">
<!ENTITY latin SYSTEM "latin.xml">
]>
<book id="manual">
  <title>The &product; Manual</title>
  &intro;
  &brewing;
  &latin;
</book>
