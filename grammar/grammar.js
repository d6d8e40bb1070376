/**
 * XML, SGML and DTDs as they look while being typed.
 *
 * Every text is a sentence of this grammar, because error recovery is what makes a reparse slow. It is blind to
 * names: any end tag closes the innermost element, so no node depends on what encloses it.
 */

// `is_name_start` in src/scanner.c must agree with this.
const NAME_START = 'A-Za-z_:\\u00C0-\\u1FFF\\u3003-\\u{10FFFF}';
const NAME_PART = `${NAME_START}0-9.\\u00B7\\-`;
const NAME = `[${NAME_START}][${NAME_PART}]*`;
const SPACE = ' \\t\\r\\n';

const pattern = source => new RustRegex(source);
const anyCase = word => pattern([...word].map(letter => `[${letter}${letter.toLowerCase()}]`).join(''));
const space = $ => alias($._space, 'space');
const close = $ => choice('>', $._before_markup);

/** A declaration's parameters, of which the first may be the name that it declares. */
function parameters($, ...others) {
  const gap = choice(space($), alias($._inner_comment, $.comment));
  const first = choice(field('name', alias($._word, $.declared_name)), $._parameter);
  const later = choice(gap, alias($._word, $.name), $._parameter, ...others);
  return seq(repeat(choice(gap, '%')), optional(seq(first, repeat(later))));
}

const keyword = ($, rule) => seq('<!', field('keyword', alias(rule, $.keyword)));
const quoted = (quote, part, cut) => seq(quote, repeat(part), choice(quote, cut));

module.exports = grammar({
  name: 'docbook',

  extras: _ => [],

  externals: $ => [
    // These five are empty. They end what the author has not finished.
    $._before_markup,
    $._before_close,
    $._no_name,
    $._no_close,
    $._end_of_file,
    $._comment_rest,
    $._instruction_rest,
    $._cdata_text,
    // In no rule, so it is valid only during error recovery.
    $._recovering,
  ],

  inline: $ => [$._markup, $._outer, $._parameter, $._tag_start],

  rules: {
    document: $ => repeat(choice($._outer, alias(']', $.text))),

    // Outside elements the text may be a DTD, where `%` starts a reference.
    _outer: $ => choice($._markup, $.end_tag, $.parameter_reference, alias($._outer_text, $.text)),

    _markup: $ => choice(
      $.element,
      $.empty_tag,
      $.short_element,
      $.unfinished_tag,
      $.entity_reference,
      $.character_reference,
      $.comment,
      $.processing_instruction,
      $.cdata_section,
      $.marked_section_start,
      $.marked_section_end,
      $.doctype,
      $.entity_declaration,
      $.notation_declaration,
      $.declaration,
    ),

    // Elements

    element: $ => seq(
      $.start_tag,
      repeat(choice($._markup, $.text, alias(']', $.text))),
      choice($.end_tag, $._end_of_file),
    ),

    _tag_start: $ => seq('<', field('name', $.tag_name), repeat(choice(space($), $.attribute, $.stray))),
    start_tag: $ => choice(seq($._tag_start, '>'), '<>'),
    empty_tag: $ => seq($._tag_start, '/>'),
    unfinished_tag: $ => choice(seq($._tag_start, $._before_markup), seq('<', $._no_name)),

    end_tag: $ => choice(
      seq('</', field('name', $.tag_name), choice(alias($._spaced_close, '>'), $._no_close)),
      seq('</', $._no_name),
      '</>',
    ),

    // SGML's null end tag, as in `<tt/text/`.
    short_element: $ => seq(
      alias($._short_tag, $.start_tag),
      repeat(choice(alias($._short_text, $.text), $.entity_reference, $.character_reference)),
      choice('/', $._before_markup),
    ),
    _short_tag: $ => seq($._tag_start, '/'),

    attribute: $ => prec.right(seq(
      field('name', alias($._word, $.attribute_name)),
      optional(seq(alias($._equals, '='), optional(field('value', choice($.quoted_value, $.unquoted_value))))),
    )),

    quoted_value: $ => choice(
      ...[['"', $._double_value_text], ["'", $._single_value_text]].map(([quote, text]) =>
        quoted(quote, choice(alias(text, $.value_text), $.entity_reference, $.character_reference), $._before_markup)),
    ),

    // Other markup

    comment: $ => seq('<!--', $._comment_rest),
    processing_instruction: $ => seq('<?', choice(field('target', $.target), $._no_name), $._instruction_rest),
    cdata_section: $ => seq(alias($._cdata_open, '<![CDATA['), repeat($._cdata_text), choice(']]>', $._end_of_file)),

    // The two ends are siblings, as a marked section need not nest with elements.
    marked_section_start: $ => seq(
      '<![',
      repeat(choice(space($), alias($._word, $.keyword), $.parameter_reference, alias($._other, $.stray))),
      choice('[', close($)),
    ),
    marked_section_end: _ => ']]>',

    // Declarations

    doctype: $ => seq(keyword($, $._doctype), parameters($, $.external_id), choice(close($), $.internal_subset)),
    internal_subset: $ => seq('[', repeat($._outer), choice(alias($._subset_close, ']>'), ']', $._end_of_file)),
    entity_declaration: $ => seq(keyword($, $._entity), parameters($, $.external_id), close($)),
    notation_declaration: $ => seq(keyword($, $._notation), parameters($, $.external_id), close($)),
    declaration: $ => choice(seq(keyword($, $._keyword), parameters($), close($)), seq('<!', $._no_name)),

    _parameter: $ => choice(
      $.literal, $.group, $.reserved_name, $.parameter_reference, $.operator, alias($._other, $.stray),
    ),

    group: $ => seq(
      '(',
      repeat(choice(space($), alias($._word, $.name), $._parameter)),
      choice(')', $._before_close),
    ),

    external_id: $ => prec.right(seq(
      alias($._external, $.keyword),
      repeat(choice(space($), $.identifier)),
    )),

    literal: $ => choice(
      ...[['"', $._double_literal_text], ["'", $._single_literal_text]].map(([quote, text]) => quoted(
        quote,
        choice(alias(text, $.value_text), $.entity_reference, $.character_reference, $.parameter_reference),
        $._end_of_file,
      )),
    ),

    // Tokens. Of two that match the same text, the earlier wins.

    _doctype: _ => anyCase('DOCTYPE'),
    _entity: _ => anyCase('ENTITY'),
    _notation: _ => anyCase('NOTATION'),
    _external: _ => token(choice(anyCase('PUBLIC'), anyCase('SYSTEM'))),
    _keyword: _ => pattern(NAME),
    _cdata_open: _ => token(seq('<![', /[ \t\r\n]*[Rr]?/, anyCase('CDATA'), /[ \t\r\n]*\[/)),
    _inner_comment: _ => /--([^-]|-[^-])*--/,
    _space: _ => pattern(`[${SPACE}]+`),
    _equals: _ => pattern(`[${SPACE}]*=[${SPACE}]*`),
    _spaced_close: _ => pattern(`[${SPACE}]*>`),
    _subset_close: _ => pattern(`\\][${SPACE}]*>`),

    tag_name: _ => pattern(NAME),
    target: _ => pattern(NAME),
    unquoted_value: _ => pattern(`[^${SPACE}<>/"'][^${SPACE}<>/]*(/+[^${SPACE}<>/]+)*`),
    _word: _ => pattern(`[${NAME_PART}]+`),
    reserved_name: _ => /#[A-Za-z]*/,
    operator: _ => /[|,&?*+]/,
    identifier: _ => /"[^"]*"?|'[^']*'?/,

    character_reference: _ => /&#[0-9A-Za-z]*;?/,
    entity_reference: _ => pattern(`&(${NAME})?;?`),
    parameter_reference: _ => pattern(`%(${NAME})?;?`),

    text: _ => /([^<&\]]|\][^<&\]])+/,
    _outer_text: _ => /([^<&\]%]|[0-9]%)+/,
    _short_text: _ => /[^<&/]+/,
    // SGML allows `<` in a value, but one that could start markup more likely follows a missing quote.
    _double_value_text: _ => /[^<&"]([^<&"]|<[ =0-9])*/,
    _single_value_text: _ => /[^<&']([^<&']|<[ =0-9])*/,
    _double_literal_text: _ => /[^&%"]+/,
    _single_literal_text: _ => /[^&%']+/,

    stray: _ => pattern(`[^${SPACE}<>/${NAME_PART}]`),
    _other: _ => pattern(`[^${SPACE}<>]`),
  },
});
