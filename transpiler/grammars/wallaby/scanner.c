// Finds the places where a Wallaby statement ends without its semicolon: before a closing brace,
// at the end of the file, and at the end of a line unless the next one carries the expression on.

#include "../scanner.h"

enum Token { LINE_END, ERROR_SENTINEL };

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

static bool scan(TSLexer *lexer, const bool *valid) {
    if (valid[ERROR_SENTINEL] || !valid[LINE_END]) return false;
    lexer->result_symbol = LINE_END;
    return ends_statement(lexer, continues_expression);
}

STATELESS_SCANNER(wallaby)
