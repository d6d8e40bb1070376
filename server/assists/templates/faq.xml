<article$ROOT class="faq">
  <$INFO>
    <title>Frequently Asked Questions</title>
    $AUTHOR
    <pubdate>$TODAY</pubdate>
  </$INFO>

  <qandaset defaultlabel="number">
    <qandaentry $ID="first-question">
      <question>
        <para>The first question?</para>
      </question>
      <answer>
        <para>Its answer.</para>
      </answer>
    </qandaentry>
  </qandaset>
</article>
