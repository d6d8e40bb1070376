<assembly xmlns="http://docbook.org/ns/docbook" version="5.2">
<resources><resource xml:id="r" href="a.xml"/></resources>
<structure renderas="book"><merge><title>B</title></merge><module resourceref="r" renderas="chapter">
<module resourceref="r" contentonly="true" omittitles="true"><filterout os="a"/></module></module></structure></assembly>
