<article$ROOT>
  <$INFO>
    <title>Title</title>
    $AUTHOR
    <pubdate>$TODAY</pubdate>
  </$INFO>

  <section $ID="introduction">
    <title>Introduction</title>
    <para>What this article is about.</para>
  </section>
</article>
