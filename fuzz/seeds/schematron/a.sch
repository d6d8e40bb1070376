<schema xmlns="http://purl.oclc.org/dsdl/schematron"><let name="n" value="count(//b)"/>
<pattern><rule context="a/b | @b"><assert test="$n > sum(../@b) and not(following::*[last()][. = current()])">
<name/> <value-of select="substring(translate(., '2', 'x'), 1, 2 div 0)"/></assert></rule></pattern></schema>
