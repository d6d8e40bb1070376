<refentry$ROOT $ID="program">
  <refmeta>
    <refentrytitle>program</refentrytitle>
    <manvolnum>1</manvolnum>
  </refmeta>

  <refnamediv>
    <refname>program</refname>
    <refpurpose>what it does, in one line</refpurpose>
  </refnamediv>

  <refsynopsisdiv>
    <cmdsynopsis>
      <command>program</command>
      <arg><option>-v</option></arg>
      <arg choice="plain"><replaceable>file</replaceable></arg>
    </cmdsynopsis>
  </refsynopsisdiv>

  <refsect1>
    <title>Description</title>
    <para>What it does, in full.</para>
  </refsect1>

  <refsect1>
    <title>Options</title>
    <variablelist>
      <varlistentry>
        <term><option>-v</option></term>
        <listitem>
          <para>What the option does.</para>
        </listitem>
      </varlistentry>
    </variablelist>
  </refsect1>
</refentry>
