<chapter id="intro">
  <title>Introduction</title>
  <para>Fill the &product; first.</para>
  <para>Thé 🍵 is in <xref linkend="brew-tea"/>.</para>
  <para os="windows">Close the window.</para>
</chapter>
