<a xmlns:xi='http://www.w3.org/2001/XInclude' xml:id='top'>
<xi:include href='a.xml' xpointer='x'><xi:fallback>none</xi:fallback></xi:include>
</a>
