<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE refentry PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN"
  "http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd">
<refentry id="tide">
  <refentryinfo>
    <date>2026-01-15</date>
    <author><firstname>Harbour</firstname><surname>Office</surname><contrib>Tables</contrib></author>
  </refentryinfo>
  <refmeta>
    <refentrytitle>tide</refentrytitle>
    <manvolnum>1</manvolnum>
    <refmiscinfo class="source">Tide tools</refmiscinfo>
    <refmiscinfo class="manual">User Commands</refmiscinfo>
  </refmeta>
  <refnamediv>
    <refname>tide</refname>
    <refname>next tide</refname>
    <refpurpose>predict high and low water</refpurpose>
  </refnamediv>
  <refsynopsisdiv>
    <cmdsynopsis>
      <command>tide</command>
      <arg>--days <replaceable>count</replaceable></arg>
      <group><arg choice="plain">-m</arg><arg choice="plain">-f</arg></group>
      <arg choice="plain" rep="repeat"><replaceable>port</replaceable></arg>
    </cmdsynopsis>
  </refsynopsisdiv>
  <refsect1>
    <title>Description</title>
    <para><filename>.tiderc</filename> names the default port, such as Brest or Tromsø. The
      constants come from <ulink url="https://example.org/constants">a survey</ulink>.<footnote>
      <para>It is repeated every nineteen years.</para></footnote></para>
    <variablelist>
      <varlistentry>
        <term><option>-m</option></term>
        <term><option>--metres</option></term>
        <listitem>
          <para>Gives heights in metres:</para>
          <orderedlist>
            <listitem><para>above the chart datum;</para></listitem>
            <listitem><para>or above the mean level.</para><screen>.\" "no request" #panic()
'neither' C:\tide</screen></listitem>
          </orderedlist>
        </listitem>
      </varlistentry>
    </variablelist>
    <warning><para>Wind can move the water by more than the moon does.</para></warning>
    <table>
      <title>Ranges</title>
      <tgroup cols="3">
        <colspec colname="port"/><colspec colname="spring"/><colspec colname="neap"/>
        <thead><row><entry>Port</entry><entry namest="spring" nameend="neap">Range</entry></row></thead>
        <tbody>
          <row><entry morerows="1">Brest</entry><entry>5.9</entry><entry>2.8</entry></row>
          <row><entry>=</entry><entry>Less in a long spell of high pressure, which holds the water
            down for days on end</entry></row>
        </tbody>
      </tgroup>
    </table>
  </refsect1>
</refentry>
