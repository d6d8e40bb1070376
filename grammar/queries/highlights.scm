(tag_name) @tag
(attribute_name) @tag.attribute
[(quoted_value) (unquoted_value) (literal)] @string
(identifier) @string.special
[(entity_reference) (parameter_reference)] @constant
(character_reference) @string.escape
(comment) @comment
(processing_instruction) @keyword.directive
(cdata_section) @markup.raw
[(keyword) (reserved_name)] @keyword
(declared_name) @type.definition
(name) @type
[(operator) "=" "%"] @operator
["<" "</" ">" "/>" "/" "<>" "</>"] @tag.delimiter
["<!" "<![" "<![CDATA[" "[" "]>" "]]>" "(" ")"] @punctuation.bracket
