<?xml version="1.0" encoding="ISO-8859-1"?>
<chapter id="cafe">
  <title>Café</title>
  <para>Déjà vu, à côté: <xref linkend="brew-tea"/>.</para>
</chapter>
