// Hiko's statements, over a small core of expressions. Some of what Rustward refuses is parsed too,
// so that it can be refused by name.

const PRECEDENCE = {
  assignment: 1,
  catch: 2,
  or: 3,
  and: 4,
  prefix: 15,
  postfix: 16,
};

const BINARY_OPERATORS = [
  [5, ["|"]],
  [6, ["^"]],
  [7, ["&"]],
  [8, ["==", "!="]],
  [9, ["<", "<=", ">", ">="]],
  [11, ["<<", ">>"]],
  [12, ["+", "-"]],
  [13, ["*", "/", "%"]],
];

const RANGE = 10;

const commaSeparated = (rule) => optional(seq(rule, repeat(seq(",", rule)), optional(",")));

module.exports = grammar({
  name: "hiko",

  word: ($) => $.identifier,
  extras: ($) => [/\s/, $.comment],
  externals: ($) => [$._line_end, $._error_sentinel],

  reserved: {
    global: (_) => [
      "and", "async", "await", "break", "case", "catch", "continue", "default", "do", "elif",
      "else", "fallthrough", "false", "fn", "for", "func", "goto", "if", "in", "let", "not", "or",
      "return", "switch", "throw", "trap", "true", "try", "var", "while", "yield",
    ],
  },

  rules: {
    source_file: ($) => repeat($._statement),

    _statement: ($) =>
      choice(
        ";",
        $.block,
        $.label,
        $.function_declaration,
        $.if_statement,
        $.while_statement,
        $.do_statement,
        $.for_statement,
        $.for_in_statement,
        $.switch_statement,
        $.try_statement,
        $.type_definition,
        seq($._simple_statement, choice(";", $._line_end)),
      ),

    _simple_statement: ($) =>
      choice(
        $.import_statement,
        $.program_statement,
        $.error_declaration,
        $.syntax_extension,
        $.declaration,
        $.break_statement,
        $.continue_statement,
        $.fallthrough_statement,
        $.goto_statement,
        $.return_statement,
        $.yield_statement,
        $.throw_statement,
        $.trap_statement,
        $.expression_statement,
      ),

    block: ($) => seq("{", repeat($._statement), "}"),
    label: ($) => seq(field("name", $.identifier), ":"),
    expression_statement: ($) => $._expression,

    // Declarations

    import_statement: ($) => seq("import", $.identifier, repeat(choice(seq(".", $.identifier), $.string))),
    program_statement: ($) => seq("program", $.string, optional($.version)),

    error_declaration: ($) =>
      seq("error", field("name", $.identifier), optional(field("parents", $.error_names)), optional(field("message", $.string))),
    error_names: ($) => seq("(", $.identifier, repeat(seq(",", $.identifier)), ")"),

    declaration: ($) =>
      seq(
        field("kind", choice("let", "var")),
        field("name", $.identifier),
        optional(field("template", $.bracketed)),
        optional(seq(":", field("type", $.type))),
        optional(seq("=", field("value", $._expression))),
      ),

    function_declaration: ($) =>
      seq(
        choice("fn", "func"),
        field("name", $.identifier),
        optional(field("template", $.bracketed)),
        field("parameters", $.parameters),
        optional(seq("->", field("result", $.type))),
        field("body", $.block),
      ),
    parameters: ($) => seq("(", commaSeparated($.parameter), ")"),
    parameter: ($) =>
      seq(field("name", $.identifier), optional(seq(":", field("type", $.type))), optional(seq("=", field("default", $._expression)))),

    type: ($) =>
      seq(
        choice(seq(field("name", $.identifier), optional(field("arguments", $.bracketed))), $.bracketed),
        optional(field("unit", $.unit)),
      ),

    // What is only parsed to be refused

    unit: (_) => /#(\w+|\([^)\n]*\))/,
    quantity: ($) => prec(PRECEDENCE.postfix, seq($.number, $.identifier)),
    bracketed: ($) => seq("[", repeat(choice(/[^\[\]\s]+/, $.bracketed)), "]"),
    type_definition: ($) => seq(choice("struct", "class", "enum", "variant"), $.identifier, optional(/[^{\s][^{\n]*/), $.members),
    members: ($) => seq("{", repeat(choice(/[^{}\s]+/, $.members)), "}"),
    syntax_extension: (_) => seq("syntax", /[a-z][^\n;]*/),

    // Control flow

    condition: ($) =>
      seq(
        "(",
        choice(
          field("declaration", $.declaration),
          seq(optional(seq(field("declaration", $.declaration), ";")), field("value", $._expression)),
        ),
        ")",
      ),

    if_statement: ($) => seq(alias($._first_clause, $.if_clause), repeat(choice($.if_clause, $.else_clause, $.catch_clause))),
    _first_clause: ($) => seq("if", field("condition", $.condition), field("body", $.block)),
    if_clause: ($) => seq(choice("elif", seq("else", "if")), field("condition", $.condition), field("body", $.block)),
    else_clause: ($) => seq("else", field("body", $.block)),
    catch_clause: ($) => seq("catch", optional(field("errors", $.error_names)), field("body", $.block)),
    _loop_clauses: ($) => repeat1(choice($.else_clause, $.catch_clause)),

    while_statement: ($) =>
      prec.right(
        seq(
          optional(seq("do", field("first", $.block))),
          "while",
          field("condition", $.condition),
          optional(field("body", $.block)),
          optional($._loop_clauses),
        ),
      ),

    // A `while` after the block belongs to it.
    do_statement: ($) => prec(-1, seq("do", field("body", $.block))),

    for_statement: ($) =>
      seq(
        "for",
        "(",
        optional(field("start", choice($.declaration, $._expression))),
        ";",
        optional(field("condition", $._expression)),
        ";",
        commaSeparated(field("step", $._expression)),
        ")",
        field("body", $.block),
        optional($._loop_clauses),
      ),

    for_in_statement: ($) =>
      seq(
        "for",
        "(",
        optional(field("kind", choice("let", "var"))),
        field("name", $.identifier),
        optional(seq(":", field("type", $.type))),
        "in",
        field("iterable", $._expression),
        ")",
        field("body", $.block),
        optional($._loop_clauses),
      ),

    switch_statement: ($) => seq("switch", field("condition", $.condition), field("body", $.cases), repeat($.catch_clause)),
    cases: ($) => seq("{", repeat($.case), "}"),
    case: ($) => seq(field("label", $.case_label), repeat($._statement)),
    case_label: ($) => seq(choice(seq("case", $._expression, repeat(seq(",", $._expression))), "default"), ":"),

    try_statement: ($) => seq(field("kind", choice("try", "trap")), field("body", $.block), repeat($.catch_clause)),

    break_statement: ($) => seq("break", optional(field("label", $.identifier))),
    continue_statement: ($) => seq("continue", optional(field("label", $.identifier))),
    fallthrough_statement: (_) => "fallthrough",
    goto_statement: ($) => seq("goto", choice(field("label", $.identifier), seq("case", field("case", $._expression)), "default")),
    return_statement: ($) => seq("return", optional(field("value", $._expression))),
    yield_statement: ($) => seq("yield", field("value", $._expression)),
    throw_statement: ($) => seq("throw", optional(seq(field("name", $.identifier), optional(seq(",", field("message", $._expression)))))),

    // With a name and no message, it is parsed as the operator.
    trap_statement: ($) => seq("trap", optional(seq(field("name", $.identifier), ",", field("message", $._expression)))),

    // Expressions

    _expression: ($) =>
      choice(
        $.identifier,
        $.number,
        $.quantity,
        $.string,
        $.character,
        $.boolean,
        $.array,
        $.parenthesized,
        $.call,
        $.member,
        $.index,
        $.unary,
        $.update,
        $.binary,
        $.logical,
        $.range,
        $.fallback,
        $.assignment,
        $.task,
      ),

    array: ($) => seq("[", commaSeparated($._expression), "]"),
    parenthesized: ($) => seq("(", $._expression, ")"),
    arguments: ($) => seq("(", commaSeparated($._expression), ")"),

    call: ($) => prec(PRECEDENCE.postfix, seq(field("callee", $._expression), field("arguments", $.arguments))),
    member: ($) => prec(PRECEDENCE.postfix, seq(field("object", $._expression), ".", field("name", $.identifier))),
    index: ($) => prec(PRECEDENCE.postfix, seq(field("object", $._expression), "[", field("index", $._expression), "]")),

    unary: ($) =>
      prec(
        PRECEDENCE.prefix,
        seq(field("operator", choice("-", "+", "~", "not", "try", "trap", "await")), field("operand", $._expression)),
      ),
    task: ($) => prec(PRECEDENCE.prefix, seq("async", field("body", choice($.block, $._expression)))),

    update: ($) => {
      const operator = field("operator", choice("++", "--"));
      const target = field("target", $._expression);
      return choice(prec(PRECEDENCE.prefix, seq(operator, target)), prec(PRECEDENCE.postfix, seq(target, operator)));
    },

    binary: ($) => choice(...BINARY_OPERATORS.map(([level, operators]) => prec.left(level, infix($, ...operators)))),
    logical: ($) => choice(prec.left(PRECEDENCE.and, infix($, "and")), prec.left(PRECEDENCE.or, infix($, "or"))),
    range: ($) => prec.left(RANGE, infix($, "..<", "..=")),
    fallback: ($) => prec.right(PRECEDENCE.catch, infix($, "catch")),
    assignment: ($) =>
      prec.right(PRECEDENCE.assignment, infix($, "=", "+=", "-=", "*=", "/=", "%=", "<<=", ">>=", "&=", "^=", "|=")),

    // Tokens

    identifier: (_) => /[\p{XID_Start}_]\p{XID_Continue}*/,
    boolean: (_) => choice("true", "false"),
    // The point of `5.` is a token of its own, so that it cannot take the first dot of `5..<9`.
    number: ($) => seq($._digits, optional($._point)),
    _digits: (_) =>
      token(
        choice(
          /0[xX][0-9a-fA-F_']+(\.[0-9a-fA-F][0-9a-fA-F_']*)?([pP][+-]?[0-9]+)?/,
          /0[bBoO][0-9_']+/,
          /((0[dD][0-9_']+|[0-9][0-9_']*)(\.[0-9][0-9_']*)?|\.[0-9][0-9_']*)([eE][+-]?[0-9][0-9']*)?/,
        ),
      ),
    _point: (_) => choice(token.immediate("."), token.immediate(/\.[eE][+-]?[0-9]+/)),
    version: (_) => /[0-9]+\.([0-9]+|\*)\.([0-9]+|\*)/,
    string: (_) => /"([^"\\]|\\.)*"|r"([^"]|"")*"/,
    character: (_) => /'([^'\\\n]|\\.)*'|r'([^'\n]|'')*'/,
    comment: (_) => token(prec(1, choice(/\/\/[^\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//))),
  },
});

function infix($, ...operators) {
  const operator = operators.length > 1 ? choice(...operators) : operators[0];
  return seq(field("left", $._expression), field("operator", operator), field("right", $._expression));
}
