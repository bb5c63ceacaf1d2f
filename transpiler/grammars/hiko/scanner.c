// Finds where a Hiko statement ends without a semicolon: before a closing brace, at the end of the
// file, and at the end of a line unless the next one starts with a binary operator or a dot.

#include "../scanner.h"

enum Token { LINE_END, ERROR_SENTINEL };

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
    if (first == '.') return !is_one_of(lexer->lookahead, "0123456789");
    if (first == 'a') return completes_word(lexer, "nd");
    if (first == 'o') return completes_word(lexer, "r");
    return is_one_of(first, ";*%<>=!&|^");
}

static bool scan(TSLexer *lexer, const bool *valid) {
    if (valid[ERROR_SENTINEL] || !valid[LINE_END]) return false;
    lexer->result_symbol = LINE_END;
    return ends_statement(lexer, continues_expression);
}

STATELESS_SCANNER(hiko)
