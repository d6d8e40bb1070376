// The tokens that need to look ahead. There is no state, so every node can be reused wherever it ends up.

#include "tree_sitter/parser.h"

enum Token {
    BEFORE_MARKUP,
    BEFORE_CLOSE,
    NO_NAME,
    NO_CLOSE,
    END_OF_FILE,
    COMMENT_REST,
    INSTRUCTION_REST,
    CDATA_TEXT,
    RECOVERING,
};

// How far past a `>` or `<` the `?>` of an XML processing instruction is looked for.
enum { INSTRUCTION_REACH = 2000 };

static bool is_space(int32_t c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

static bool is_name_start(int32_t c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == ':' || (c >= 0xC0 && c <= 0x1FFF) ||
           c >= 0x3003;
}

static int32_t take(TSLexer *lexer) {
    int32_t c = lexer->lookahead;
    lexer->advance(lexer, false);
    return c;
}

static bool found(TSLexer *lexer, enum Token token) {
    lexer->result_symbol = token;
    return true;
}

// SGML allows space between the last `--` and the `>`.
static bool comment_rest(TSLexer *lexer) {
    unsigned dashes = 0;
    bool closing = false;
    while (!lexer->eof(lexer)) {
        int32_t c = take(lexer);
        if (c == '>' && closing) break;
        dashes = c == '-' ? dashes + 1 : 0;
        closing = dashes >= 2 || (closing && is_space(c));
    }
    return found(lexer, COMMENT_REST);
}

// Ends after `?>` if that comes soon and before another `<?`. Otherwise it is SGML's, which ends after the first
// `>`, or unfinished, and ends before the first `<`.
static bool instruction_rest(TSLexer *lexer) {
    int32_t last = 0;
    while (!lexer->eof(lexer) && lexer->lookahead != '<' && lexer->lookahead != '>') last = take(lexer);
    bool closed = lexer->lookahead == '>';
    if (closed) take(lexer);
    lexer->mark_end(lexer);
    if (closed && last == '?') return found(lexer, INSTRUCTION_REST);
    last = 0;
    for (unsigned count = 0; count < INSTRUCTION_REACH && !lexer->eof(lexer); count++) {
        int32_t c = take(lexer);
        if (last == '<' && c == '?') break;
        if (last == '?' && c == '>') {
            lexer->mark_end(lexer);
            break;
        }
        last = c;
    }
    return found(lexer, INSTRUCTION_REST);
}

// The text ends two characters before the `>` of `]]>`, and a lexer cannot step back. So a longer run of brackets
// is given out one token at a time.
static bool cdata_text(TSLexer *lexer) {
    if (lexer->lookahead == ']') {
        take(lexer);
        lexer->mark_end(lexer);
        if (take(lexer) == ']' && lexer->lookahead == '>') return false;
        return found(lexer, CDATA_TEXT);
    }
    while (!lexer->eof(lexer) && lexer->lookahead != ']') take(lexer);
    return found(lexer, CDATA_TEXT);
}

static bool no_close(TSLexer *lexer) {
    lexer->mark_end(lexer);
    while (is_space(lexer->lookahead)) take(lexer);
    return lexer->lookahead != '>' && found(lexer, NO_CLOSE);
}

bool tree_sitter_docbook_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
    (void)payload;
    if (valid[RECOVERING]) return false;
    if (valid[COMMENT_REST]) return comment_rest(lexer);
    if (valid[INSTRUCTION_REST]) return instruction_rest(lexer);
    if (valid[NO_CLOSE]) return no_close(lexer);
    if (valid[NO_NAME]) return !is_name_start(lexer->lookahead) && found(lexer, NO_NAME);

    bool at_end = lexer->eof(lexer);
    bool at_markup = at_end || lexer->lookahead == '<';
    if (valid[END_OF_FILE] && at_end) return found(lexer, END_OF_FILE);
    if (valid[CDATA_TEXT]) return cdata_text(lexer);
    if (valid[BEFORE_CLOSE] && (at_markup || lexer->lookahead == '>')) return found(lexer, BEFORE_CLOSE);
    return valid[BEFORE_MARKUP] && at_markup && found(lexer, BEFORE_MARKUP);
}

void *tree_sitter_docbook_external_scanner_create(void) { return NULL; }

void tree_sitter_docbook_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_docbook_external_scanner_serialize(void *payload, char *buffer) {
    (void)payload;
    (void)buffer;
    return 0;
}

void tree_sitter_docbook_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
    (void)payload;
    (void)buffer;
    (void)length;
}
