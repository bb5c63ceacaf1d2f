// Gentee: statically typed, with statements that end at a line break or a semicolon.
//
// Line breaks and semicolons are white space wherever nothing can end. Where something can, the
// scanner reports one of the zero-width tokens `_end`, `_colon_end` or `_command_end` first.

// `||` binds tighter than `&&`, and `..` looser than assignment.
const PRECEDENCE = {
  range: 1,
  assignment: 2,
  contextAssignment: 3,
  and: 4,
  or: 5,
  comparison: 6,
  bitOr: 7,
  bitXor: 8,
  bitAnd: 9,
  shift: 10,
  sum: 11,
  product: 12,
  postfixUpdate: 13,
  not: 14,
  truth: 15,
  prefix: 16,
  access: 17,
};

const BINARY_OPERATORS = [
  [PRECEDENCE.range, ['..']],
  [PRECEDENCE.and, ['&&']],
  [PRECEDENCE.or, ['||']],
  [PRECEDENCE.comparison, ['==', '!=', '<', '<=', '>', '>=']],
  [PRECEDENCE.bitOr, ['|']],
  [PRECEDENCE.bitXor, ['^']],
  [PRECEDENCE.bitAnd, ['&']],
  [PRECEDENCE.shift, ['<<', '>>']],
  [PRECEDENCE.sum, ['+', '-']],
  [PRECEDENCE.product, ['*', '/', '%']],
];

const ASSIGNMENT_OPERATORS = ['=', '+=', '-=', '*=', '/=', '%=', '<<=', '>>=', '&=', '|=', '^='];

const KEYWORDS = [
  'break', 'case', 'catch', 'const', 'continue', 'default', 'elif', 'else', 'false', 'fn', 'for',
  'func', 'go', 'if', 'import', 'in', 'include', 'local', 'pub', 'recover', 'retry', 'return',
  'run', 'struct', 'switch', 'true', 'try', 'while',
];

const NAME = /\p{L}[\p{L}0-9_]*/;

const anyOf = (rules) => (rules.length === 1 ? rules[0] : choice(...rules));

const commaSeparated = (rule) => seq(rule, repeat(seq(',', rule)));

// A colon stands for an opening brace that the end of its line closes.
const enclosed = ($, contents) => choice(seq('{', contents, '}'), seq(':', contents, $._colon_end));

// A token inside a string, where white space and comment marks are text.
const verbatim = (pattern) => token.immediate(prec(1, pattern));

module.exports = grammar({
  name: 'gentee',

  externals: ($) => [
    $._end,
    $._colon_end,
    $._command_end,
    $.optional_marker,
    $.float,
    $.header_comment,
    $._recovering,
  ],

  extras: ($) => [/[\s\u0085\p{Zs};]/, $.comment],

  word: ($) => $.identifier,

  reserved: { global: (_) => KEYWORDS },

  supertypes: ($) => [$._expression],

  rules: {
    source_file: ($) => seq(optional($.header_comment), repeat($._declaration)),

    // Declarations

    _declaration: ($) => choice(
      $.run_declaration,
      $.function_declaration,
      $.struct_declaration,
      $.function_type_declaration,
      $.constant_declaration,
      $.enumeration,
      $.include_declaration,
    ),

    // A lone word after `run` is its result type if there is such a type, and otherwise its name.
    run_declaration: ($) => seq(
      'run',
      optional(seq(optional(field('name', $.identifier)), field('result', $._type))),
      field('body', $.block),
    ),

    function_declaration: ($) => seq(optional($.visibility), 'func', $._function),

    _function: ($) => seq(
      field('name', $.identifier),
      optional(field('parameters', $.parameters)),
      optional(field('result', $._type)),
      field('body', $.block),
    ),

    parameters: ($) => seq('(', optional(commaSeparated($.parameter_group)), ')'),

    parameter_group: ($) => seq(
      field('type', $._type),
      repeat1(field('name', $.identifier)),
      optional(field('variadic', '...')),
    ),

    struct_declaration: ($) => seq(
      optional($.visibility),
      'struct',
      field('name', $.identifier),
      enclosed($, repeat(seq(field('field', $.field_declaration), $._end))),
    ),

    field_declaration: ($) => seq(field('type', $._type), field('name', $.identifier)),

    function_type_declaration: ($) => seq(
      optional($.visibility),
      'fn',
      field('name', $.identifier),
      optional(seq('(', optional(commaSeparated(repeat1(field('parameter', $._type)))), ')')),
      optional(field('result', $._type)),
      $._end,
    ),

    constant_declaration: ($) => seq(
      optional($.visibility),
      'const',
      enclosed($, repeat(seq(field('constant', $.constant), $._end))),
    ),

    constant: ($) => seq(field('name', $.identifier), '=', field('value', $._expression)),

    enumeration: ($) => seq(
      optional($.visibility),
      'const',
      field('value', $._expression),
      enclosed($, repeat(field('name', $.identifier))),
    ),

    include_declaration: ($) => seq(
      field('keyword', choice('include', 'import')),
      enclosed($, repeat(field('path', choice($.string, $.raw_string)))),
    ),

    visibility: (_) => 'pub',

    _type: ($) => choice(alias($.identifier, $.type), alias($._collection_type, $.type)),

    // One token, so that `arr.int list` need not be told from a field access by looking ahead.
    _collection_type: (_) => token(seq(choice('arr', 'map'), repeat1(seq('.', NAME)))),

    // Statements

    block: ($) => enclosed($, repeat($._statement)),

    _braced_block: ($) => seq('{', repeat($._statement), '}'),

    _statement: ($) => choice(
      seq(choice($.variable_declaration, $.return_statement, $.expression_statement), $._end),
      alias($._braced_block, $.block),
      $.local_declaration,
      $.if_statement,
      $.while_statement,
      $.for_statement,
      $.switch_statement,
      $.try_statement,
      $.break_statement,
      $.continue_statement,
      $.recover_statement,
      $.retry_statement,
    ),

    variable_declaration: ($) => seq(
      field('type', $._type),
      optional(field('optional', $.optional_marker)),
      choice(
        repeat1(field('name', $.identifier)),
        seq(
          field('name', $.identifier),
          field('operator', choice('=', '&=')),
          field('value', choice($._expression, $.initializer, alias($._colon_initializer, $.initializer))),
        ),
      ),
    ),

    initializer: ($) => seq('{', repeat($._entry), '}'),

    _colon_initializer: ($) => seq(':', repeat($._entry), $._colon_end),

    _entry: ($) => choice(
      seq(choice($._expression, $.pair), choice(',', seq($._end, optional(',')))),
      seq(choice($.initializer, alias($._nested_pair, $.pair)), optional(',')),
    ),

    pair: ($) => seq(field('key', $._expression), ':', field('value', $._expression)),

    _nested_pair: ($) => seq(field('key', $._expression), ':', field('value', $.initializer)),

    expression_statement: ($) => choice($._expression, seq('(', ')')),

    local_declaration: ($) => seq('local', $._function),

    if_statement: ($) => seq(
      'if',
      field('condition', $._expression),
      field('body', $.block),
      repeat(field('elif', $.elif_clause)),
      optional(seq('else', field('else', $.block))),
    ),

    elif_clause: ($) => seq('elif', field('condition', $._expression), field('body', $.block)),

    while_statement: ($) => seq('while', field('condition', $._expression), field('body', $.block)),

    for_statement: ($) => seq(
      'for',
      field('item', $.identifier),
      optional(seq(',', field('index', $.identifier))),
      'in',
      field('source', $._expression),
      field('body', $.block),
    ),

    switch_statement: ($) => seq(
      'switch',
      field('subject', $._expression),
      repeat1(field('case', $.case_clause)),
      optional(seq('default', field('default', $.block))),
    ),

    case_clause: ($) => seq(
      'case',
      commaSeparated(field('value', $._expression)),
      field('body', $.block),
    ),

    try_statement: ($) => seq(
      'try',
      field('body', $.block),
      'catch',
      field('error', $.identifier),
      field('handler', $.block),
    ),

    return_statement: ($) => seq('return', optional(field('value', $._expression))),
    break_statement: (_) => 'break',
    continue_statement: (_) => 'continue',
    recover_statement: (_) => 'recover',
    retry_statement: (_) => 'retry',

    // Expressions

    _expression: ($) => choice(
      $.identifier,
      $.integer,
      $.float,
      $.boolean,
      $.character,
      $.string,
      $.raw_string,
      $.command,
      $.environment_variable,
      $.context_variable,
      $.function_reference,
      $.parenthesized,
      $.conditional_expression,
      $.call_expression,
      $.field_expression,
      $.index_expression,
      $.unary_expression,
      $.update_expression,
      $.binary_expression,
      $.assignment_expression,
      $.context_assignment,
      $.go_expression,
    ),

    parenthesized: ($) => seq('(', field('value', $._expression), ')'),

    conditional_expression: ($) => seq(
      '?',
      '(',
      field('condition', $._expression),
      ',',
      field('then', $._expression),
      ',',
      field('else', $._expression),
      ')',
    ),

    call_expression: ($) => prec(PRECEDENCE.access + 1, seq(
      optional(seq(field('receiver', $._expression), '.')),
      field('function', $.identifier),
      field('arguments', $.arguments),
    )),

    arguments: ($) => seq('(', optional(commaSeparated(choice($._expression, $.named_argument))), ')'),

    named_argument: ($) => seq(field('name', $.identifier), ':', field('value', $._expression)),

    field_expression: ($) => prec(PRECEDENCE.access, seq(
      field('owner', $._expression),
      '.',
      field('field', $.identifier),
    )),

    index_expression: ($) => prec(PRECEDENCE.access, seq(
      field('owner', $._expression),
      '[',
      field('index', $._expression),
      ']',
    )),

    unary_expression: ($) => {
      const operand = field('operand', $._expression);
      return choice(
        prec(PRECEDENCE.prefix, seq(field('operator', choice('-', '*', '^', '|', '||', '##')), operand)),
        prec(PRECEDENCE.not, seq(field('operator', '!'), operand)),
        prec(PRECEDENCE.truth, seq(operand, field('operator', '?'))),
      );
    },

    update_expression: ($) => {
      const operator = field('operator', choice('++', '--'));
      const target = field('target', $._expression);
      return choice(
        prec(PRECEDENCE.prefix, seq(operator, target)),
        prec(PRECEDENCE.postfixUpdate, seq(target, operator)),
      );
    },

    binary_expression: ($) => choice(
      ...BINARY_OPERATORS.map(([precedence, operators]) => prec.left(precedence, seq(
        field('left', $._expression),
        field('operator', anyOf(operators)),
        field('right', $._expression),
      ))),
    ),

    assignment_expression: ($) => prec.right(PRECEDENCE.assignment, seq(
      field('target', $._expression),
      field('operator', choice(...ASSIGNMENT_OPERATORS)),
      field('value', $._expression),
    )),

    context_assignment: ($) => prec.left(PRECEDENCE.contextAssignment, seq(
      field('key', $._expression),
      '#=',
      field('value', $._expression),
    )),

    context_variable: ($) => seq('#', field('name', $.identifier)),

    environment_variable: (_) => token(seq('$', NAME)),

    function_reference: ($) => seq(
      '&',
      field('function', $.identifier),
      '.',
      field('type', alias($.identifier, $.type)),
    ),

    go_expression: ($) => seq('go', optional(field('arguments', $.arguments)), field('body', $.block)),

    // Literals

    string: ($) => seq(
      '"',
      repeat(choice(
        alias(verbatim(/[^"\\]+/), $.text),
        $.escape_sequence,
        alias($._backslash_interpolation, $.interpolation),
      )),
      verbatim('"'),
    ),

    escape_sequence: (_) => verbatim(/\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[0-7]{3}|[^{])/),

    _backslash_interpolation: ($) => seq(verbatim('\\{'), field('value', $._expression), '}'),

    raw_string: ($) => seq(
      '`',
      repeat(choice(
        alias(verbatim(/[^`%$]+/), $.text),
        alias(verbatim('``'), $.doubled_backquote),
        $._raw_piece,
      )),
      verbatim('`'),
    ),

    command: ($) => seq(
      '$ ',
      repeat(choice(alias(verbatim(/[^\n%$]+/), $.text), $._raw_piece)),
      $._command_end,
    ),

    _raw_piece: ($) => choice(
      alias(verbatim(/[%$]/), $.text),
      $.interpolation,
      $.environment_interpolation,
    ),

    interpolation: ($) => seq(verbatim('%{'), field('value', $._expression), '}'),

    // The checker refuses what is not a name, since white space could not be ruled out here.
    environment_interpolation: (_) => verbatim(/\$\{[^}`\n]*\}?/),

    integer: (_) => /0[xX][0-9a-fA-F]+|[0-9]+/,

    boolean: (_) => choice('true', 'false'),

    character: (_) => /'([^'\\\n]|\\[^\n])*'/,

    identifier: (_) => NAME,

    comment: (_) => token(choice(/\/\/[^\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
