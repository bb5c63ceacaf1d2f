// Finds where a Hiko statement ends without a semicolon: before a closing brace, at the end of the
// file, and at the end of a line unless the next one starts with a binary operator or a dot.

#include "tree_sitter/parser.h"

#include <string.h>

enum Token { LINE_END, ERROR_SENTINEL };

static void skip(TSLexer *lexer) { lexer->advance(lexer, true); }

static bool is_one_of(int32_t character, const char *set) {
    return character > 0 && character < 128 && strchr(set, character) != NULL;
}

// Skips a comment from the star of its `/*`, and says whether it held a line break.
static bool skip_block_comment(TSLexer *lexer) {
    bool line_break = false;
    skip(lexer);
    for (int32_t previous = 0; !lexer->eof(lexer);) {
        int32_t character = lexer->lookahead;
        skip(lexer);
        if (previous == '*' && character == '/') break;
        line_break |= character == '\n';
        previous = character;
    }
    return line_break;
}

// Whether the rest of `word` comes next, with a space after it.
static bool completes_word(TSLexer *lexer, const char *word) {
    for (; *word != '\0'; word++, skip(lexer)) {
        if (lexer->lookahead != *word) return false;
    }
    return is_one_of(lexer->lookahead, " \t(");
}

static bool continues_expression(TSLexer *lexer) {
    int32_t first = lexer->lookahead;
    skip(lexer);
    if (first == '+' || first == '-') return lexer->lookahead != first;
    if (first == 'a') return completes_word(lexer, "nd");
    if (first == 'o') return completes_word(lexer, "r");
    return is_one_of(first, ";.*%<>=!&|^");
}

bool tree_sitter_hiko_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
    (void)payload;
    if (valid[ERROR_SENTINEL] || !valid[LINE_END]) return false;
    lexer->result_symbol = LINE_END;
    lexer->mark_end(lexer);

    bool line_break = false;
    while (!lexer->eof(lexer) && lexer->lookahead != '}') {
        if (is_one_of(lexer->lookahead, " \t\n\v\f\r")) {
            line_break |= lexer->lookahead == '\n';
            skip(lexer);
            continue;
        }
        if (lexer->lookahead != '/') return line_break && !continues_expression(lexer);
        skip(lexer);
        if (lexer->lookahead == '*') {
            line_break |= skip_block_comment(lexer);
        } else if (lexer->lookahead == '/') {
            while (!lexer->eof(lexer) && lexer->lookahead != '\n') skip(lexer);
        } else {
            return false;
        }
    }
    return true;
}

// The scanner keeps no state.

void *tree_sitter_hiko_external_scanner_create(void) { return NULL; }

void tree_sitter_hiko_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_hiko_external_scanner_serialize(void *payload, char *buffer) {
    (void)payload;
    (void)buffer;
    return 0;
}

void tree_sitter_hiko_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
    (void)payload;
    (void)buffer;
    (void)length;
}
