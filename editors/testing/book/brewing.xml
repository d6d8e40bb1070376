<!-- The target of every link. -->
<chapter id="brew-tea">
  <title>Brewing</title>
  <para>Thé 🍵 needs patience.</para>
</chapter>
