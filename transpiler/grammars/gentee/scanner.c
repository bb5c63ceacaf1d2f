// The tokens of Gentee that need to look ahead. The scanner keeps no state.

#include "../scanner.h"

// In the order of `externals` in grammar.js.
enum Token { END, COLON_END, COMMAND_END, OPTIONAL_MARKER, FLOAT, HEADER, RECOVERING };

static bool accept(TSLexer *lexer, enum Token token) {
    lexer->result_symbol = token;
    return true;
}

static bool is_digit(int32_t character) { return character >= '0' && character <= '9'; }

static bool is_blank(int32_t character) {
    return character == ' ' || character == '\t' || character == '\r' || character == '\f' ||
           character == '\v' || character == 0xA0;
}

static bool may_start_name(int32_t character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') || character > 0x7F;
}

static bool at_line_end(TSLexer *lexer) { return lexer->lookahead == '\n' || lexer->eof(lexer); }

static bool scan_digits(TSLexer *lexer) {
    bool found = is_digit(lexer->lookahead);
    while (is_digit(lexer->lookahead)) advance(lexer);
    return found;
}

// `2.` is a float, but `2..5` starts with an integer.
static bool scan_float(TSLexer *lexer) {
    bool is_float = false;
    scan_digits(lexer);
    if (lexer->lookahead == '.') {
        advance(lexer);
        if (lexer->lookahead == '.') return false;
        scan_digits(lexer);
        lexer->mark_end(lexer);
        is_float = true;
    }
    if (lexer->lookahead == 'e' || lexer->lookahead == 'E') {
        advance(lexer);
        if (lexer->lookahead == '+' || lexer->lookahead == '-') advance(lexer);
        if (scan_digits(lexer)) {
            lexer->mark_end(lexer);
            is_float = true;
        }
    }
    return is_float && accept(lexer, FLOAT);
}

// The `?` of `int ? step` is followed by a name on its line; the `?` of `text?` never is.
static bool scan_optional_marker(TSLexer *lexer) {
    advance(lexer);
    lexer->mark_end(lexer);
    while (is_blank(lexer->lookahead)) advance(lexer);
    return may_start_name(lexer->lookahead) && accept(lexer, OPTIONAL_MARKER);
}

// Reads up to the end of the line and says whether it holds nothing but `###`.
static bool scan_header_line(TSLexer *lexer) {
    unsigned hashes = 0;
    while (is_blank(lexer->lookahead)) advance(lexer);
    for (; lexer->lookahead == '#'; hashes++) advance(lexer);
    while (is_blank(lexer->lookahead)) advance(lexer);
    bool is_fence = hashes == 3 && at_line_end(lexer);
    while (!at_line_end(lexer)) advance(lexer);
    return is_fence;
}

// The lines that open a file with `#`, and any lines between two `###`.
static bool scan_header(TSLexer *lexer) {
    bool fenced = false;
    while (!lexer->eof(lexer) && (fenced || lexer->lookahead == '#')) {
        if (scan_header_line(lexer)) fenced = !fenced;
        lexer->mark_end(lexer);
        if (!lexer->eof(lexer)) advance(lexer);
    }
    return accept(lexer, HEADER);
}

static bool scan(TSLexer *lexer, const bool *valid) {
    // Every token is valid while the parser recovers, and zero-width ones would only mislead it.
    if (valid[RECOVERING]) return false;

    lexer->mark_end(lexer);
    if (valid[COMMAND_END]) return at_line_end(lexer) && accept(lexer, COMMAND_END);

    for (;; skip(lexer)) {
        bool closes = at_line_end(lexer) || lexer->lookahead == '}';
        if (valid[END] && (closes || lexer->lookahead == ';')) return accept(lexer, END);
        if (valid[COLON_END] && closes) return accept(lexer, COLON_END);
        if (!is_blank(lexer->lookahead) && lexer->lookahead != '\n' && lexer->lookahead != ';') break;
    }

    if (valid[FLOAT] && is_digit(lexer->lookahead)) return scan_float(lexer);
    if (valid[OPTIONAL_MARKER] && lexer->lookahead == '?') return scan_optional_marker(lexer);
    if (valid[HEADER] && lexer->lookahead == '#') return scan_header(lexer);
    return false;
}

STATELESS_SCANNER(gentee)
