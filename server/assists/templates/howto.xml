<article$ROOT>
  <$INFO>
    <title>Subject HOWTO</title>
    $AUTHOR
    <pubdate>$TODAY</pubdate>
    <abstract>
      <para>What the reader will be able to do.</para>
    </abstract>
    <legalnotice>
      <para>The licence of this document.</para>
    </legalnotice>
    <revhistory>
      <revision>
        <revnumber>0.1</revnumber>
        <date>$TODAY</date>
        <revremark>First draft.</revremark>
      </revision>
    </revhistory>
  </$INFO>

  <sect1 $ID="requirements">
    <title>Requirements</title>
    <para>What the reader needs first.</para>
  </sect1>

  <sect1 $ID="steps">
    <title>Steps</title>
    <procedure>
      <step>
        <para>The first step.</para>
      </step>
    </procedure>
  </sect1>
</article>
