// What the external scanners share. None of them keeps any state.

#include "tree_sitter/parser.h"

#include <string.h>

// Defines the entry points of a dialect's scanner, given its `scan(lexer, valid)`.
#define STATELESS_SCANNER(dialect)                                                                       \
    void *tree_sitter_##dialect##_external_scanner_create(void) { return NULL; }                         \
    void tree_sitter_##dialect##_external_scanner_destroy(void *state) {}                                \
    unsigned tree_sitter_##dialect##_external_scanner_serialize(void *state, char *buffer) { return 0; } \
    void tree_sitter_##dialect##_external_scanner_deserialize(void *state, const char *buffer,           \
                                                              unsigned length) {}                        \
    bool tree_sitter_##dialect##_external_scanner_scan(void *state, TSLexer *lexer, const bool *valid) { \
        return scan(lexer, valid);                                                                       \
    }

static inline void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static inline void skip(TSLexer *lexer) { lexer->advance(lexer, true); }

static inline bool is_one_of(int32_t character, const char *set) {
    return character > 0 && character < 128 && strchr(set, character) != NULL;
}

static inline bool is_space(int32_t character) { return is_one_of(character, " \t\n\v\f\r"); }

// Passes a comment from the star of its `/*`, and says whether it held a line break.
static inline bool pass_block_comment(TSLexer *lexer, void (*step)(TSLexer *)) {
    bool line_break = false;
    step(lexer);
    for (int32_t previous = 0; !lexer->eof(lexer);) {
        int32_t character = lexer->lookahead;
        step(lexer);
        if (previous == '*' && character == '/') break;
        line_break |= character == '\n';
        previous = character;
    }
    return line_break;
}

// Whether a statement ends here without its semicolon, in a language with C's comments: before a
// closing brace, at the end of the file, and at the end of a line that the next does not continue.
static inline bool ends_statement(TSLexer *lexer, bool (*continues)(TSLexer *)) {
    bool line_break = false;
    lexer->mark_end(lexer);
    while (!lexer->eof(lexer) && lexer->lookahead != '}') {
        if (is_space(lexer->lookahead)) {
            line_break |= lexer->lookahead == '\n';
            skip(lexer);
            continue;
        }
        if (lexer->lookahead != '/') return line_break && !continues(lexer);
        skip(lexer);
        if (lexer->lookahead == '*') {
            line_break |= pass_block_comment(lexer, skip);
        } else if (lexer->lookahead == '/') {
            while (!lexer->eof(lexer) && lexer->lookahead != '\n') skip(lexer);
        } else {
            return false;
        }
    }
    return true;
}
