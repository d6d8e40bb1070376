<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN"
  "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd" [
<!ENTITY product "<application>Tidemark</application>">
<!ENTITY version "2.1">
<!ENTITY starting SYSTEM "chapters/starting.xml">
<!ENTITY reading SYSTEM "chapters/reading.xml">
<!ENTITY glossary SYSTEM "chapters/glossary.xml">
]>
<book id="tidemark" lang="en">
  <bookinfo>
    <title>The Tidemark Handbook</title>
    <subtitle>Recording the sea with a pipe, a sensor and some patience</subtitle>
    <corpauthor>The docbook-ls project</corpauthor>
    <releaseinfo>Version &version;</releaseinfo>
    <abstract>
      <para>&product; is an imaginary tide gauge, and this is its manual. It
        is here to be edited: open a chapter, start the preview, and break
        something.</para>
    </abstract>
  </bookinfo>

  &starting;
  &reading;
  &glossary;

  <index/>
</book>
