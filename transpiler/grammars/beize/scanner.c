// Supplies the semicolon that a Beize statement may leave out at the end of a line.
//
// A line that could continue the statement does continue it, so a script that has all its
// semicolons never changes its meaning.

#include "../scanner.h"

enum Token { LINE_END, BARE_RETURN_END, ERROR_RECOVERY };

enum { LONGEST_KEYWORD = 8 };

static bool is_word_character(int32_t character) {
    return character == '_' || (character >= '0' && character <= '9') ||
           (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

// Skips white space and comments, and tells whether a line ended among them.
static bool skip_to_next_token(TSLexer *lexer) {
    bool line_ended = false;
    for (;;) {
        if (lexer->lookahead == '#') {
            while (!lexer->eof(lexer) && lexer->lookahead != '\n') skip(lexer);
        } else if (is_space(lexer->lookahead)) {
            line_ended |= lexer->lookahead == '\n';
            skip(lexer);
        } else {
            return line_ended;
        }
    }
}

// Whether the next token is one of `words`, which ends with NULL.
static bool next_word_is(TSLexer *lexer, const char *const *words) {
    char word[LONGEST_KEYWORD + 2] = {0};
    for (int length = 0; length <= LONGEST_KEYWORD && is_word_character(lexer->lookahead); length++) {
        word[length] = (char)lexer->lookahead;
        skip(lexer);
    }
    for (; *words; words++) {
        if (strcmp(word, *words) == 0) return true;
    }
    return false;
}

static bool continues_expression(TSLexer *lexer) {
    static const char *const OPERATOR_WORDS[] = {"is", NULL};
    int32_t first = lexer->lookahead;
    if (first == '-' || first == '!') {
        skip(lexer);
        return first == '-' ? lexer->lookahead != '>' : lexer->lookahead == '=';
    }
    if (is_one_of(first, ";,.:?([+*/%&|^<>=")) return true;
    return next_word_is(lexer, OPERATOR_WORDS);
}

// After `return`, anything that can start an expression is the value, even on a later line.
static bool starts_statement(TSLexer *lexer) {
    static const char *const STATEMENT_WORDS[] = {
        "break", "continue", "else", "for", "if", "import", "print", "return", "throw", "try", "when", "while", NULL,
    };
    return next_word_is(lexer, STATEMENT_WORDS);
}

static bool scan(TSLexer *lexer, const bool *valid) {
    if (valid[ERROR_RECOVERY]) return false;
    lexer->result_symbol = valid[BARE_RETURN_END] ? BARE_RETURN_END : LINE_END;
    lexer->mark_end(lexer);
    bool line_ended = skip_to_next_token(lexer);
    if (lexer->eof(lexer) || lexer->lookahead == '}') return true;
    if (!line_ended) return false;
    return valid[BARE_RETURN_END] ? starts_statement(lexer) : !continues_expression(lexer);
}

STATELESS_SCANNER(beize)
