// Wallaby: the spelling of the statement page (`let`, `fn`, `elsif`, `_:`, `|a| =>`) together
// with that of the later documentation (`var`, `function`, `else if`, `default:`, `(a) =>`).

const PRECEDENCE = {
  assignment: 1, // and `? :`
  or: 2,
  and: 3,
  equality: 4,
  comparison: 5,
  sum: 6,
  product: 7,
  prefix: 8,
  postfix: 9,
  access: 10,
};

const BINARY_OPERATORS = [
  [PRECEDENCE.or, '||'],
  [PRECEDENCE.and, '&&'],
  [PRECEDENCE.equality, choice('==', '!=')],
  [PRECEDENCE.comparison, choice('<', '<=', '>', '>=')],
  [PRECEDENCE.sum, choice('+', '-')],
  [PRECEDENCE.product, choice('*', '/', '%')],
];

const commaSeparated = (rule) => seq(rule, repeat(seq(',', rule)));
const listOf = (rule) => optional(seq(commaSeparated(rule), optional(',')));

module.exports = grammar({
  name: 'wallaby',

  externals: ($) => [$._line_end, $._error_sentinel],
  extras: ($) => [/[\s\u00A0\uFEFF]/, $.comment],
  word: ($) => $.identifier,

  conflicts: ($) => [
    // `(a)` is a value until `=>` follows.
    [$._expression, $._parameter],
    // `{` opens a block wherever one may stand, and a map if it turns out not to be one.
    [$.block, $.map],
  ],

  rules: {
    source_file: ($) => repeat($._statement),

    _statement: ($) =>
      choice(
        $.import_statement,
        $.function_declaration,
        $.block,
        $.if_statement,
        $.switch_statement,
        $.while_statement,
        $.for_statement,
        $.try_statement,
        seq($._simple_statement, $._terminator),
        ';',
      ),

    _simple_statement: ($) =>
      choice(
        $.declaration,
        $.return_statement,
        $.break_statement,
        $.continue_statement,
        $.defer_statement,
        $.stop_statement,
        $.expression_statement,
      ),

    _terminator: ($) => choice(';', $._line_end),

    import_statement: ($) =>
      seq('import', field('path', $.module_path), 'as', field('alias', $.identifier), $._terminator),

    module_path: ($) => seq($.identifier, repeat(seq('.', $.identifier))),

    function_declaration: ($) =>
      seq(
        choice('fn', 'function'),
        field('name', $.identifier),
        field('parameters', $.parameters),
        field('body', $.block),
      ),

    parameters: ($) => seq('(', listOf($._parameter), ')'),
    _barred_parameters: ($) => choice('||', seq('|', listOf($._parameter), '|')),
    _parameter: ($) => choice($.identifier, $.rest_parameter),
    rest_parameter: ($) => seq('...', field('name', $.identifier)),

    block: ($) => prec.dynamic(1, seq('{', repeat($._statement), '}')),

    declaration: ($) => seq(choice('let', 'var'), commaSeparated($.declarator)),

    // A destructuring pattern is written like the literal that it takes apart.
    declarator: ($) =>
      choice(
        seq(field('target', $.identifier), optional(seq('=', field('value', $._expression)))),
        seq(field('target', choice($.array, $.map)), '=', field('value', $._expression)),
      ),

    if_statement: ($) => seq('if', $._branches),
    elsif_clause: ($) => seq('elsif', $._branches),
    _branches: ($) =>
      seq(
        field('condition', $._expression),
        field('consequence', $.block),
        optional(
          choice(
            field('alternative', $.elsif_clause),
            seq('else', field('alternative', choice($.block, $.if_statement))),
          ),
        ),
      ),

    switch_statement: ($) =>
      seq('switch', field('subject', $._expression), '{', repeat(choice($.case_clause, $.default_clause)), '}'),
    case_clause: ($) => seq('case', field('value', $._expression), ':', field('body', $.block)),
    default_clause: ($) => seq(choice('_', 'default'), ':', field('body', $.block)),

    while_statement: ($) => seq('while', field('condition', $._expression), field('body', $.block)),

    for_statement: ($) =>
      seq(
        'for',
        '(',
        optional(field('initializer', choice($.declaration, $._expression))),
        ';',
        optional(field('condition', $._expression)),
        ';',
        optional(field('step', $._expression)),
        ')',
        field('body', $.block),
      ),

    try_statement: ($) =>
      seq(
        'try',
        field('body', $.block),
        choice(
          seq(field('catch', $.catch_clause), optional(field('finally', $.finally_clause))),
          field('finally', $.finally_clause),
        ),
      ),
    catch_clause: ($) => seq('catch', optional(seq('(', field('name', $.identifier), ')')), field('body', $.block)),
    finally_clause: ($) => seq('finally', field('body', $.block)),

    return_statement: ($) => seq('return', optional(field('value', $._expression))),
    break_statement: (_) => 'break',
    continue_statement: (_) => 'continue',
    defer_statement: ($) => seq('defer', field('call', $._expression)),
    stop_statement: ($) => seq('stop', optional(field('value', $._expression))),
    expression_statement: ($) => $._expression,

    _expression: ($) =>
      choice(
        $.identifier,
        $.number,
        $.string,
        $.template,
        $.true,
        $.false,
        $.null,
        $.undefined,
        $.array,
        $.map,
        $.closure,
        $.parenthesized,
        $.member,
        $.index,
        $.call,
        $.unary,
        $.update,
        $.binary,
        $.conditional,
        $.assignment,
        $.throw,
      ),

    array: ($) => seq('[', listOf($._element), ']'),
    _element: ($) => choice($._expression, $.spread),
    spread: ($) => seq('...', field('value', $._expression)),

    map: ($) => seq('{', listOf($._entry), '}'),
    _entry: ($) => choice($.pair, $.identifier, $.spread),
    pair: ($) => seq(field('key', choice($.identifier, $.string, $.number)), ':', field('value', $._expression)),

    closure: ($) =>
      prec.right(
        seq(
          field('parameters', choice($.parameters, alias($._barred_parameters, $.parameters))),
          '=>',
          field('body', choice($.block, $._expression)),
        ),
      ),

    parenthesized: ($) => seq('(', field('value', $._expression), ')'),

    member: ($) => prec(PRECEDENCE.access, seq(field('object', $._expression), '.', field('name', $.identifier))),
    index: ($) => prec(PRECEDENCE.access, seq(field('object', $._expression), '[', field('key', $._expression), ']')),
    call: ($) => prec(PRECEDENCE.access, seq(field('callee', $._expression), field('arguments', $.arguments))),
    arguments: ($) => seq('(', listOf($._element), ')'),

    unary: ($) =>
      prec(PRECEDENCE.prefix, seq(field('operator', choice('!', '-', '+')), field('operand', $._expression))),

    update: ($) =>
      choice(
        prec(PRECEDENCE.prefix, seq(field('operator', choice('++', '--')), field('target', $._expression))),
        prec(PRECEDENCE.postfix, seq(field('target', $._expression), field('operator', choice('++', '--')))),
      ),

    binary: ($) =>
      choice(
        ...BINARY_OPERATORS.map(([precedence, operator]) =>
          prec.left(
            precedence,
            seq(field('left', $._expression), field('operator', operator), field('right', $._expression)),
          ),
        ),
      ),

    conditional: ($) =>
      prec.right(
        PRECEDENCE.assignment,
        seq(
          field('condition', $._expression),
          '?',
          field('consequence', $._expression),
          ':',
          field('alternative', $._expression),
        ),
      ),

    assignment: ($) =>
      prec.right(
        PRECEDENCE.assignment,
        seq(
          field('target', $._expression),
          field('operator', choice('=', '+=', '-=', '*=', '/=', '%=')),
          field('value', $._expression),
        ),
      ),

    // The documentation calls `throw` a function; its parentheses are those of the operand.
    throw: ($) => prec.right(seq('throw', field('value', $._expression))),

    template: ($) => seq('`', repeat(choice($.template_text, $.substitution)), token.immediate('`')),
    template_text: (_) => token.immediate(prec(1, choice(/([^`\\$]|\\(.|\n))+/, '$'))),
    substitution: ($) => seq(token.immediate(prec(1, '${')), field('value', $._expression), '}'),

    string: (_) => token(choice(/'([^'\\\n]|\\(.|\n))*'/, /"([^"\\\n]|\\(.|\n))*"/)),

    number: (_) =>
      token(choice(/0[xX][0-9a-fA-F]+/, /0[oO][0-7]+/, /0[bB][01]+/, /(\d+(\.\d+)?|\.\d+)([eE][+-]?\d+)?/)),

    true: (_) => 'true',
    false: (_) => 'false',
    null: (_) => 'null',
    undefined: (_) => 'undefined',

    identifier: (_) => /[_$\p{XID_Start}][$\p{XID_Continue}]*/,

    comment: (_) => token(choice(/\/\/[^\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
