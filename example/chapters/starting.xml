<chapter id="starting">
  <title>Setting Up a Gauge</title>

  <para>A tide gauge measures one thing, the height of the water, and its
    whole art lies in ignoring the waves. This chapter takes you from an empty
    harbour wall to a first reading. <xref linkend="reading"/> explains what
    the numbers mean.</para>

  <sect1 id="site">
    <title>Choosing a Site</title>
    <indexterm><primary>stilling well</primary></indexterm>

    <para>Fix the <glossterm linkend="stilling-well">stilling well</glossterm>
      where it stays wet at the lowest tide of the year. Water enters through
      a small hole near the bottom, so the level inside follows the tide but
      not the swell (<xref linkend="well"/>).</para>

    <figure id="well">
      <title>Waves outside, calm within</title>
      <mediaobject>
        <imageobject><imagedata fileref="../images/well.svg"/></imageobject>
        <textobject><phrase>A pipe on a wall, standing in waves</phrase></textobject>
      </mediaobject>
    </figure>

    <warning>
      <para>Harbour ladders are slippery below the high-water line. Never
        work on one alone.</para>
    </warning>
  </sect1>

  <sect1 id="first-reading">
    <title>Taking a First Reading</title>

    <procedure>
      <step>
        <para>Describe the gauge in <filename>tidemark.toml</filename>:</para>
        <programlisting language="ini">[gauge]
port = "/dev/ttyUSB0"
datum = -2.35 <co id="datum-setting"/></programlisting>
        <calloutlist>
          <callout arearefs="datum-setting">
            <para>Metres from the sensor down to the
              <glossterm linkend="datum">chart datum</glossterm>.</para>
          </callout>
        </calloutlist>
      </step>
      <step>
        <para>Start &product;, and stop it again with
          <keycombo><keycap>Ctrl</keycap><keycap>C</keycap></keycombo>.</para>
        <screen><prompt>$</prompt> <userinput>tidemark watch</userinput>
06:00  1.82 m  rising
06:06  1.87 m  rising</screen>
      </step>
    </procedure>
  </sect1>
</chapter>
