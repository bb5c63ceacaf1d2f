// The grammar of Beize. scanner.c supplies the semicolons that a line's end stands in for.

const PRECEDENCE = {
  assignment: 1,
  or: 2,
  and: 3,
  bitOr: 4,
  bitXor: 5,
  bitAnd: 6,
  equality: 7,
  comparison: 8,
  sum: 9,
  product: 10,
  power: 11,
  unary: 12,
  postfix: 13,
};

// All of them associate to the left, `**` too.
const BINARY_OPERATORS = [
  [PRECEDENCE.or, ["||", "??"]],
  [PRECEDENCE.and, ["&&"]],
  [PRECEDENCE.bitOr, ["|"]],
  [PRECEDENCE.bitXor, ["^"]],
  [PRECEDENCE.bitAnd, ["&"]],
  [PRECEDENCE.equality, ["==", "!="]],
  [PRECEDENCE.comparison, ["<", "<=", ">", ">=", "is"]],
  [PRECEDENCE.sum, ["+", "-"]],
  [PRECEDENCE.product, ["*", "/", "//", "%"]],
  [PRECEDENCE.power, ["**"]],
];

const ASSIGNMENT_OPERATORS = [
  "=", "+=", "-=", "*=", "/=", "//=", "%=", "**=", "&=", "|=", "^=", "&&=", "||=", "??=",
];

const anyOf = (rules) => (rules.length > 1 ? choice(...rules) : rules[0]);

/** One or more `rule`s between commas, with an optional comma at the end. */
const commaSeparated = (rule) => seq(rule, repeat(seq(",", rule)), optional(","));

module.exports = grammar({
  name: "beize",

  word: ($) => $.identifier,
  extras: ($) => [/[\s\u00a0\ufeff]/, $.comment],
  externals: ($) => [$._line_end, $._bare_return_end, $._error_recovery],
  supertypes: ($) => [$._statement, $._expression],
  inline: ($) => [$._name, $._terminator, $._place, $._key],

  reserved: {
    global: (_) => [
      "break", "catch", "continue", "else", "false", "for", "if", "import", "is", "null",
      "print", "return", "throw", "true", "try", "when", "while",
    ],
    property: (_) => [],
  },

  rules: {
    script: ($) => repeat($._statement),

    _statement: ($) =>
      choice(
        $.block,
        $.if_statement,
        $.while_statement,
        $.for_statement,
        $.break_statement,
        $.continue_statement,
        $.return_statement,
        $.throw_statement,
        $.try_statement,
        $.when_statement,
        $.match_statement,
        $.import_statement,
        $.print_statement,
        $.expression_statement,
        $.empty_statement,
      ),

    _terminator: ($) => choice(";", $._line_end),

    // The precedence makes a brace at the start of a statement open a block, never an object.
    block: ($) => seq(alias(token(prec(1, "{")), "{"), repeat($._statement), "}"),

    if_statement: ($) =>
      prec.right(
        seq(
          "if",
          "(",
          field("condition", $._expression),
          ")",
          field("consequence", $._statement),
          optional(seq("else", field("alternative", $._statement))),
        ),
      ),

    while_statement: ($) =>
      seq("while", "(", field("condition", $._expression), ")", field("body", $._statement)),

    for_statement: ($) =>
      seq(
        "for",
        "(",
        optional(field("initializer", $._expression)),
        ";",
        optional(field("condition", $._expression)),
        ";",
        optional(field("step", $._expression)),
        ")",
        field("body", $._statement),
      ),

    break_statement: ($) => seq("break", $._terminator),
    continue_statement: ($) => seq("continue", $._terminator),

    return_statement: ($) =>
      seq("return", choice(";", $._bare_return_end, seq(field("value", $._expression), $._terminator))),

    throw_statement: ($) => seq("throw", field("value", $._expression), $._terminator),

    try_statement: ($) =>
      seq("try", field("body", $.block), "catch", "(", field("error", $._name), ")", field("handler", $.block)),

    when_statement: ($) => seq("when", field("cases", $.cases)),

    match_statement: ($) =>
      prec(1, seq("match", "(", field("subject", $._expression), ")", field("cases", $.cases))),

    cases: ($) => seq("{", repeat(choice($.case, $.else_case)), "}"),
    case: ($) => seq(field("test", $._expression), ":", field("body", $._statement)),

    // One token, so that an `if` in the case before cannot take this `else` for its own.
    else_case: ($) => seq(alias(token(seq("else", /\s*/, ":")), "else:"), field("body", $._statement)),

    import_statement: ($) =>
      seq(
        "import",
        field("path", $.string),
        choice(seq("as", field("alias", $._name)), seq("only", field("names", $.names))),
        $._terminator,
      ),

    print_statement: ($) => seq("print", field("value", $._expression), $._terminator),
    expression_statement: ($) => seq(field("value", $._expression), $._terminator),
    empty_statement: (_) => ";",

    _expression: ($) =>
      choice(
        $._name,
        $.number,
        $.string,
        $.true,
        $.false,
        $.null,
        $.list,
        $.object,
        $.function,
        $.class,
        $.parenthesized,
        $.member,
        $.index,
        $.call,
        $.await,
        $.unary,
        $.binary,
        $.conditional,
        $.declaration,
        $.assignment,
        $.update,
      ),

    parenthesized: ($) => seq("(", field("value", $._expression), ")"),
    list: ($) => seq("[", optional(commaSeparated($._expression)), "]"),

    object: ($) => seq("{", optional(commaSeparated($.property)), "}"),
    property: ($) => seq(field("key", $._key), ":", field("value", $._expression)),
    _key: ($) => choice($._name, $.computed_key),
    computed_key: ($) => seq("[", field("value", $._expression), "]"),

    function: ($) =>
      prec.right(
        seq(
          "->",
          optional(field("async", "async")),
          optional(field("parameters", $.names)),
          choice(field("body", $.block), seq(":", field("body", choice($._expression, $.print_call)))),
        ),
      ),
    names: ($) => commaSeparated($._name),
    print_call: ($) => seq("print", "(", field("value", $._expression), ")"),

    class: ($) =>
      seq("$", optional(field("parent", $._parent)), "{", optional(commaSeparated($.class_member)), "}"),
    class_member: ($) =>
      seq(optional(field("static", "static")), field("key", $._key), ":", field("value", $._expression)),

    // Not any expression: the brace after `$` opens the class, never an object.
    _parent: ($) =>
      choice($._name, $.parenthesized, alias($._parent_member, $.member), alias($._parent_call, $.call)),
    _parent_member: ($) => seq(field("object", $._parent), ".", field("name", $.identifier)),
    _parent_call: ($) => seq(field("function", $._parent), field("arguments", $.arguments)),

    member: ($) =>
      prec(
        PRECEDENCE.postfix,
        seq(
          field("object", $._expression),
          choice(".", field("optional", "?.")),
          field("name", reserved("property", $.identifier)),
        ),
      ),

    index: ($) =>
      prec(
        PRECEDENCE.postfix,
        seq(
          field("object", $._expression),
          optional(field("optional", "?.")),
          "[",
          field("key", $._expression),
          "]",
        ),
      ),

    call: ($) =>
      prec(
        PRECEDENCE.postfix,
        seq(field("function", $._expression), optional(field("optional", "?.")), field("arguments", $.arguments)),
      ),
    arguments: ($) => seq("(", optional(commaSeparated($._expression)), ")"),

    await: ($) =>
      prec(PRECEDENCE.postfix, seq(field("object", $._expression), choice(".", field("optional", "?.")), "await")),

    unary: ($) =>
      prec(PRECEDENCE.unary, seq(field("operator", choice("!", "~", "+", "-")), field("operand", $._expression))),

    binary: ($) =>
      choice(
        ...BINARY_OPERATORS.map(([precedence, operators]) =>
          prec.left(
            precedence,
            seq(field("left", $._expression), field("operator", anyOf(operators)), field("right", $._expression)),
          ),
        ),
      ),

    conditional: ($) =>
      prec.right(
        PRECEDENCE.assignment,
        seq(
          field("condition", $._expression),
          "?",
          field("consequence", $._expression),
          ":",
          field("alternative", $._expression),
        ),
      ),

    declaration: ($) =>
      prec.right(PRECEDENCE.assignment, seq(field("name", $._name), ":=", field("value", $._expression))),

    assignment: ($) =>
      prec.right(
        PRECEDENCE.assignment,
        seq(
          field("target", $._place),
          field("operator", choice(...ASSIGNMENT_OPERATORS)),
          field("value", $._expression),
        ),
      ),

    update: ($) => prec(PRECEDENCE.postfix, seq(field("target", $._place), field("operator", choice("++", "--")))),

    _place: ($) => choice($._name, $.member, $.index),

    // `match` names a variable wherever no parenthesis follows it.
    _name: ($) => choice($.identifier, alias("match", $.identifier)),

    identifier: (_) => /[A-Za-z_][A-Za-z0-9_]*/,
    number: (_) => token(choice(/0[xX][0-9a-fA-F]+/, /[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?/)),
    string: (_) =>
      token(
        seq(
          optional("r"),
          choice(/"([^"\\]|\\(.|\n))*"/, /'([^'\\]|\\(.|\n))*'/, /`([^`\\]|\\(.|\n))*`/),
        ),
      ),
    true: (_) => "true",
    false: (_) => "false",
    null: (_) => "null",
    comment: (_) => /#[^\n]*/,
  },
});
