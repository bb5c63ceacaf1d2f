// Finds the places where a Wallaby statement ends without its semicolon: before a closing brace,
// at the end of the file, and at the end of a line unless the next one carries the expression on.

#include "tree_sitter/parser.h"

#include <wctype.h>

enum Token { LINE_END, ERROR_SENTINEL };

static void skip(TSLexer *lexer) { lexer->advance(lexer, true); }

// Skips the rest of a comment that began with `/*`, and says whether it held a line break.
static bool skip_block_comment(TSLexer *lexer) {
    bool line_break = false;
    bool after_star = false;
    skip(lexer);
    while (!lexer->eof(lexer)) {
        int32_t character = lexer->lookahead;
        skip(lexer);
        if (after_star && character == '/') break;
        after_star = character == '*';
        line_break |= character == '\n';
    }
    return line_break;
}

// Whether the token at the lexer can only be the continuation of an expression. `(` and `[` are
// not: at the start of a line they begin a statement, as in `[a, b] = [b, a]`.
static bool continues_expression(TSLexer *lexer) {
    int32_t first = lexer->lookahead;
    skip(lexer);
    switch (first) {
        case ';': case ',': case '.': case '?': case ':': case '=':
        case '*': case '%': case '<': case '>': case '&': case '|':
            return true;
        case '+': case '-':
            return lexer->lookahead != first;
        case '!':
            return lexer->lookahead == '=';
        default:
            return false;
    }
}

bool tree_sitter_wallaby_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
    (void)payload;
    if (valid[ERROR_SENTINEL] || !valid[LINE_END]) return false;
    lexer->result_symbol = LINE_END;
    lexer->mark_end(lexer);

    bool line_break = false;
    for (;;) {
        if (lexer->eof(lexer) || lexer->lookahead == '}') return true;
        if (iswspace(lexer->lookahead)) {
            line_break |= lexer->lookahead == '\n';
            skip(lexer);
        } else if (lexer->lookahead == '/') {
            skip(lexer);
            if (lexer->lookahead == '*') {
                line_break |= skip_block_comment(lexer);
            } else if (lexer->lookahead == '/') {
                while (!lexer->eof(lexer) && lexer->lookahead != '\n') skip(lexer);
            } else {
                return false;
            }
        } else {
            return line_break && !continues_expression(lexer);
        }
    }
}

// The scanner keeps no state.

void *tree_sitter_wallaby_external_scanner_create(void) { return NULL; }

void tree_sitter_wallaby_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_wallaby_external_scanner_serialize(void *payload, char *buffer) {
    (void)payload;
    (void)buffer;
    return 0;
}

void tree_sitter_wallaby_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
    (void)payload;
    (void)buffer;
    (void)length;
}
