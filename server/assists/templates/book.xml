<book$ROOT>
  <$INFO>
    <title>Title</title>
    $AUTHOR
    <pubdate>$TODAY</pubdate>
  </$INFO>

  <preface $ID="preface">
    <title>Preface</title>
    <para>Who this book is for.</para>
  </preface>

  <chapter $ID="introduction">
    <title>Introduction</title>
    <para>What this chapter is about.</para>
  </chapter>
</book>
