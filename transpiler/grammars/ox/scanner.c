// The two tokens of OX that depend on what lies ahead. Both are empty, and the scanner has no state.

#include "../scanner.h"

enum TokenType {
    // Ends a statement or a list item: a line break, a closing brace or the end of the file follows.
    LINE_BREAK,
    // Precedes an `if` or `case` that starts a statement or an array item, and so is no operand.
    BRANCH_START,
    // Never produced here: it only tells that an `if` may go on.
    ELSE,
    // Valid only while the parser recovers from an error.
    ERROR_SENTINEL,
};

enum { WORD_SIZE = 6 };

static bool is_word_character(int32_t c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '$';
}

// Reads enough of the next word to tell it from every keyword that matters here.
static void read_word(TSLexer *lexer, char word[WORD_SIZE]) {
    size_t length = 0;
    while (length < WORD_SIZE - 1 && is_word_character(lexer->lookahead)) {
        word[length++] = (char)lexer->lookahead;
        advance(lexer);
    }
    word[length] = '\0';
}

static bool scan_line_break(TSLexer *lexer, bool if_may_go_on) {
    bool has_line_break = false;
    lexer->mark_end(lexer);
    while (is_space(lexer->lookahead) || lexer->lookahead == '/') {
        int32_t c = lexer->lookahead;
        advance(lexer);
        if (c != '/') {
            has_line_break |= c == '\n';
        } else if (lexer->lookahead == '/') {
            while (!lexer->eof(lexer) && lexer->lookahead != '\n') advance(lexer);
        } else if (lexer->lookahead == '*') {
            has_line_break |= pass_block_comment(lexer, advance);
        } else {
            return has_line_break;
        }
    }
    if (lexer->eof(lexer) || lexer->lookahead == '}') return true;
    if (!has_line_break || lexer->lookahead == ',') return false;

    char word[WORD_SIZE];
    read_word(lexer, word);
    return !(if_may_go_on && (strcmp(word, "else") == 0 || strcmp(word, "elif") == 0));
}

static bool scan_branch_start(TSLexer *lexer) {
    while (is_space(lexer->lookahead)) skip(lexer);
    lexer->mark_end(lexer);

    char word[WORD_SIZE];
    read_word(lexer, word);
    return strcmp(word, "if") == 0 || strcmp(word, "case") == 0;
}

static bool scan(TSLexer *lexer, const bool *valid) {
    if (valid[ERROR_SENTINEL]) return false;
    if (valid[LINE_BREAK]) {
        lexer->result_symbol = LINE_BREAK;
        return scan_line_break(lexer, valid[ELSE]);
    }
    lexer->result_symbol = BRANCH_START;
    return valid[BRANCH_START] && scan_branch_start(lexer);
}

STATELESS_SCANNER(ox)
