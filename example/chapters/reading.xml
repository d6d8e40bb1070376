<chapter id="reading">
  <title>Reading the Record</title>

  <para>After a month, the gauge of <xref linkend="first-reading"/> has seen
    enough to tell the Moon&rsquo;s pull from the Sun&rsquo;s.</para>

  <sect1 id="constituents">
    <title>Constituents</title>
    <indexterm><primary>constituent</primary></indexterm>

    <para>The tide is a sum of slow waves, each with a fixed period.<footnote>
        <para>The weather adds a part that has no period at all.</para>
      </footnote> <xref linkend="main-constituents"/> lists three that are
      large on most coasts.</para>

    <table id="main-constituents">
      <title>Three main constituents</title>
      <tgroup cols="3">
        <colspec colname="name"/>
        <colspec colname="cause"/>
        <colspec colname="period" align="right"/>
        <thead>
          <row><entry>Name</entry><entry>Cause</entry><entry>Hours</entry></row>
        </thead>
        <tbody>
          <row><entry>M<subscript>2</subscript></entry><entry>The Moon</entry><entry>12.42</entry></row>
          <row><entry>S<subscript>2</subscript></entry><entry>The Sun</entry><entry>12.00</entry></row>
          <row><entry>K<subscript>1</subscript></entry><entry>Their declination</entry><entry>23.93</entry></row>
        </tbody>
      </tgroup>
    </table>

    <tip>
      <para>If the curve is ragged, the hole in the well is too large. See
        <xref linkend="site"/>.</para>
    </tip>
  </sect1>
</chapter>
