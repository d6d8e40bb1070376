<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>
<group prefer='public'><public publicId='-//A//DTD A//EN' uri='a.dtd'/></group>
<rewriteSystem systemIdStartString='http://example.org/' rewritePrefix='./'/>
</catalog>
