// The grammar of OX. A line break ends a statement or a list item wherever one may end, which
// `scanner.c` decides; everywhere else it is white space.

const PRECEDENCE = {
  arrow: 1,
  assignment: 2,
  or: 3,
  and: 4,
  bitOr: 5,
  bitXor: 6,
  bitAnd: 7,
  equality: 8,
  comparison: 9,
  shift: 10,
  sum: 11,
  product: 12,
  power: 13,
  unary: 14,
};

const BINARY_OPERATORS = {
  or: ['||'],
  and: ['&&'],
  bitOr: ['|'],
  bitXor: ['^'],
  bitAnd: ['&'],
  equality: ['==', '!='],
  comparison: ['<', '>', '<=', '>=', 'instof'],
  shift: ['<<', '>>', '>>>'],
  sum: ['+', '-', '~'],
  product: ['*', '/', '%'],
  power: ['**'],
};

// `a += b` yields the new value and `a .+= b` the old one.
const UPDATE_OPERATOR = /\.?(\+|-|~|\*|\*\*|\/|%|<<|>>|>>>|&|\^|\||&&|\|\|)=/;
const ESCAPE = /\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|u\{[0-9a-fA-F]+\}|[^xu \t])/;
const NAME = /[A-Za-z_$][A-Za-z0-9_$]*/;

// Where a block or a pattern may start, its bracket never opens a literal.
const preferred = bracket => alias(token(prec(1, bracket)), bracket);
// Text inside quotes outranks white space and comments.
const quoted = rule => token.immediate(prec(2, rule));

const separator = $ => choice(',', $._line_break);
const terminator = $ => choice(';', $._line_break);
const separated = ($, item) => seq(item, repeat(seq(separator($), item)), optional(separator($)));
// A comma with no item before it skips a position.
const positions = ($, item) => seq(repeat(choice($.hole, seq(item, separator($)))), optional(item));
const withDefault = $ => optional(seq('=', field('default', $._expression)));
const assigned = $ => seq(
  field('operator', choice('=', ':', $.update_operator)),
  field('right', $._expression),
);

// `if` and `case` choose between statements, array items or object items alike.
const ifOver = ($, block) => prec.right(seq(
  'if',
  field('condition', $._expressions),
  field('body', block),
  repeat(seq('elif', field('condition', $._expressions), field('body', block))),
  optional(seq('else', field('alternative', block))),
));
const caseOver = ($, arm) => seq(
  'case',
  field('subject', $._expressions),
  preferred('{'),
  repeat(field('arm', arm)),
  '}',
);
const armOver = ($, block) => seq(
  separated($, field('condition', choice($.wildcard, $._expression))),
  field('body', block),
);

module.exports = grammar({
  name: 'ox',

  word: $ => $.identifier,
  extras: $ => [/\s/, $.comment],
  externals: $ => [$._line_break, $._branch_start, 'else', $._error_sentinel],
  inline: $ => [$._expressions, $._target, $._property_name],

  rules: {
    script: $ => seq(
      optional($.shebang),
      repeat(choice($._statement, $.reference, $.public_statement, $.text_domain)),
    ),

    shebang: _ => /#![^\n]*/,
    comment: _ => token(choice(/\/\/[^\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),

    // Modules

    public_statement: $ => seq('public', choice($._statement, $.reference)),
    text_domain: $ => seq('textdomain', $.string, optional($.string), terminator($)),
    reference: $ => seq(
      'ref',
      field('path', $.string),
      choice(
        seq(optional(field('item', $.reference_item)), terminator($)),
        field('list', $.reference_list),
      ),
    ),
    reference_list: $ => seq('{', optional(separated($, $.reference_item)), '}'),
    reference_item: $ => seq(
      field('name', choice($.identifier, $.wildcard)),
      optional(seq('as', field('alias', $.identifier))),
    ),

    // Statements

    _statement: $ => choice(
      ';',
      seq($._branch_start, choice($.if, $.case)),
      $.expression_statement,
      $.function_declaration,
      $.while_statement,
      $.do_statement,
      $.for_statement,
      $.for_as_statement,
      $.try_statement,
      $.sched_statement,
      $.return_statement,
      $.throw_statement,
      $.break_statement,
      $.continue_statement,
    ),

    block: $ => seq(preferred('{'), repeat($._statement), '}'),
    expression_statement: $ => seq($._expressions, terminator($)),
    function_declaration: $ => seq(
      'func',
      field('name', $.identifier),
      optional(field('parameters', $.parameters)),
      choice(field('body', $.block), seq('=>', field('body', $._expression), terminator($))),
    ),

    if: $ => ifOver($, $.block),
    case: $ => caseOver($, $.arm),
    arm: $ => armOver($, $.block),
    wildcard: _ => '*',

    while_statement: $ => seq('while', field('condition', $._expressions), field('body', $.block)),
    do_statement: $ => seq(
      'do',
      field('body', $.block),
      'while',
      field('condition', $._expressions),
      terminator($),
    ),
    for_statement: $ => seq(
      'for',
      optional(field('start', $._expressions)),
      ';',
      optional(field('condition', $._expressions)),
      ';',
      optional(field('step', $._expressions)),
      field('body', $.block),
    ),
    for_as_statement: $ => seq(
      'for',
      field('source', $._expressions),
      'as',
      field('target', $._target),
      field('body', $.block),
    ),
    try_statement: $ => seq(
      'try',
      field('body', $.block),
      optional(seq('catch', field('target', $._target), field('handler', $.block))),
      optional(seq('finally', field('finally', $.block))),
    ),
    sched_statement: $ => seq('sched', optional(field('body', $.block))),
    return_statement: $ => seq('return', optional(field('value', $._expressions)), terminator($)),
    throw_statement: $ => seq('throw', field('value', $._expressions), terminator($)),
    break_statement: $ => seq('break', terminator($)),
    continue_statement: $ => seq('continue', terminator($)),

    // Operators

    _expressions: $ => choice($._expression, $.sequence),
    sequence: $ => seq($._expression, repeat1(seq(',', $._expression))),

    _expression: $ => choice(
      $._primary,
      $.chain,
      $.unary,
      $.yield,
      $.binary,
      $.assignment,
      $.reverse_assignment,
      alias($.arrow_function, $.function),
    ),

    unary: $ => prec(PRECEDENCE.unary, seq(
      field('operator', choice('+', '-', '~', '!', '&', '*', 'typeof', 'global', 'owned')),
      field('operand', $._expression),
    )),
    yield: $ => prec.right(PRECEDENCE.unary, seq('yield', optional(field('operand', $._expression)))),
    binary: $ => choice(...Object.entries(BINARY_OPERATORS).map(([level, operators]) =>
      prec.left(PRECEDENCE[level], seq(
        field('left', $._expression),
        field('operator', operators.length > 1 ? choice(...operators) : operators[0]),
        field('right', $._expression),
      )))),
    assignment: $ => prec.right(PRECEDENCE.assignment, seq(field('left', $._expression), assigned($))),
    update_operator: _ => UPDATE_OPERATOR,
    reverse_assignment: $ => prec.right(PRECEDENCE.assignment, seq(
      field('value', $._expression),
      field('operator', choice('=>', ':>')),
      field('target', $._target),
    )),

    // A chain is flat because a `?` in it cuts off everything to its right.

    chain: $ => seq($._primary, repeat1($._suffix)),
    _suffix: $ => choice($._dotted, $.index, $.arguments, $.string, $.raw_string, $.optional),
    _dotted: $ => choice($.member, $.application, $.appending, $.setting),
    optional: $ => seq('?', choice($._dotted, $.index, $.arguments)),
    member: $ => seq('.', choice($.identifier, $.hash_identifier)),
    application: $ => seq('.', $.parenthesized),
    appending: $ => seq('.', $.array),
    setting: $ => seq('.', $.object),
    index: $ => seq('[', $._expressions, ']'),
    arguments: $ => seq('(', optional(seq($._argument, repeat(seq(',', $._argument)))), ')'),
    _argument: $ => choice($._expression, $.spread),
    spread: $ => seq('...', $._expression),

    _primary: $ => choice(
      $.identifier,
      $.outer_identifier,
      $.hash_identifier,
      $.this,
      $.argv,
      $.null,
      $.true,
      $.false,
      $.number,
      $.character,
      $.string,
      $.raw_string,
      $.regex,
      $.parenthesized,
      $.array,
      $.object,
      $.function,
      $.class,
      $.if,
      $.case,
    ),
    parenthesized: $ => seq('(', $._expressions, ')'),

    // Patterns

    _target: $ => choice($._primary, $.chain, $.array_pattern, $.object_pattern),
    array_pattern: $ => seq(preferred('['), positions($, choice($.item_pattern, $.rest_pattern)), ']'),
    object_pattern: $ => seq(
      preferred('{'),
      optional(separated($, choice($.property_pattern, $.rest_pattern))),
      '}',
    ),
    item_pattern: $ => seq(field('target', $._target), withDefault($)),
    property_pattern: $ => seq(
      choice(
        field('key', choice($.identifier, $.hash_identifier)),
        seq(field('key', $._property_name), ':', field('target', $._target)),
      ),
      withDefault($),
    ),
    rest_pattern: $ => seq('...', field('target', $._target)),

    // Functions and classes

    function: $ => seq('func', optional(field('parameters', $.parameters)), field('body', $.block)),
    arrow_function: $ => prec.right(PRECEDENCE.arrow, seq(
      'func',
      optional(field('parameters', $.parameters)),
      '=>',
      field('body', $._expression),
    )),
    parameters: $ => seq('(', optional(separated($, choice($.item_pattern, $.rest_pattern))), ')'),

    class: $ => seq(
      'class',
      optional(separated($, field('parent', $._expression))),
      field('body', $.class_body),
    ),
    class_body: $ => seq(
      preferred('{'),
      repeat(choice(
        $.static_block,
        seq(choice($.field, $.method, $.accessor, $.enumeration), terminator($)),
      )),
      '}',
    ),
    static_block: $ => seq('static', field('body', $.class_body)),
    static: _ => 'static',
    field: $ => seq(
      optional(field('static', $.static)),
      field('name', $._property_name),
      optional(seq(field('operator', choice('=', ':')), field('value', $._expressions))),
    ),
    method: $ => seq(
      optional(field('static', $.static)),
      field('name', $._property_name),
      field('parameters', $.parameters),
      $._body,
    ),
    accessor: $ => seq(
      optional(field('static', $.static)),
      field('name', $._property_name),
      field('body', $.block),
      optional(field('setter', $.setter)),
    ),
    setter: $ => seq(field('parameters', $.parameters), $._body),
    _body: $ => choice(field('body', $.block), seq('=>', field('body', $._expression))),
    enumeration: $ => seq(
      field('kind', choice('enum', 'bitfield')),
      optional(field('name', $.identifier)),
      '{',
      optional(separated($, field('item', $.identifier))),
      '}',
    ),

    // Arrays and objects

    array: $ => seq('[', positions($, $._array_item), ']'),
    _array_item: $ => choice(
      $._expression,
      $.spread,
      seq($._branch_start, choice(alias($.array_if, $.item_if), alias($.array_case, $.item_case))),
    ),
    hole: _ => ',',
    array_block: $ => seq(preferred('{'), positions($, $._array_item), '}'),
    array_if: $ => ifOver($, alias($.array_block, $.items)),
    array_case: $ => caseOver($, alias($.array_arm, $.arm)),
    array_arm: $ => armOver($, alias($.array_block, $.items)),

    object: $ => seq('{', optional(separated($, $._object_item)), '}'),
    _object_item: $ => choice(
      $.pair,
      $.identifier,
      $.hash_identifier,
      $.spread,
      $.enumeration,
      $.action,
      alias($.object_if, $.item_if),
      alias($.object_case, $.item_case),
    ),
    object_block: $ => seq(preferred('{'), optional(separated($, $._object_item)), '}'),
    object_if: $ => ifOver($, alias($.object_block, $.items)),
    object_case: $ => caseOver($, alias($.object_arm, $.arm)),
    object_arm: $ => armOver($, alias($.object_block, $.items)),

    pair: $ => seq(field('key', $._property_name), ':', field('value', $._expression)),
    // `name(…)`, `name.…` and `(…)` act on the object that is being built.
    action: $ => seq(
      choice(
        seq(field('key', $._property_name), field('suffix', choice($.arguments, $._dotted))),
        field('function', $.parenthesized),
      ),
      repeat(field('suffix', $._suffix)),
      optional(assigned($)),
    ),
    _property_name: $ => choice(
      $.identifier,
      $.hash_identifier,
      $.string,
      $.raw_string,
      $.number,
      $.character,
      $.computed_name,
    ),
    computed_name: $ => seq('[', $._expressions, ']'),

    // Tokens

    string: $ => seq(
      '"',
      repeat(choice($._text, $.escape, $.substitution)),
      alias(quoted('"'), '"'),
    ),
    _text: _ => quoted(/[^"\\{]+/),
    escape: _ => quoted(ESCAPE),
    substitution: $ => seq(alias(quoted('{'), '{'), $._substituted, '}'),

    raw_string: $ => seq(
      "''",
      repeat(choice($._raw_text, alias($.raw_substitution, $.substitution))),
      alias(quoted("''"), "''"),
    ),
    _raw_text: _ => quoted(choice(/[^'{]+/, "'", '{')),
    raw_substitution: $ => seq(alias(quoted('{{'), '{{'), $._substituted, '}', '}'),

    _substituted: $ => seq(field('value', $._expressions), optional(field('format', $.format))),
    format: _ => /! *-?[0-9]*(\.[0-9]*)?[oduxfensc]?/,

    number: _ => token(choice(
      /0[bB]_*[01][01_]*/,
      /0[oO]_*[0-7][0-7_]*/,
      /0[xX]_*[0-9a-fA-F][0-9a-fA-F_]*/,
      /[0-9][0-9_]*(\.[0-9][0-9_]*)?([eE][+-]?_*[0-9][0-9_]*)?/,
    )),
    character: _ => token(seq("'", choice(/[^'\\]/, repeat1(ESCAPE)), "'")),
    regex: _ => token(seq(
      '/',
      choice(/[^*/\\\[\n]/, /\\./, /\[([^\]\\\n]|\\.)*\]/),
      repeat(choice(/[^/\\\[\n]/, /\\./, /\[([^\]\\\n]|\\.)*\]/)),
      /\/[A-Za-z0-9]*/,
    )),

    identifier: _ => NAME,
    outer_identifier: _ => token(seq('@', NAME)),
    hash_identifier: _ => token(seq('#', NAME)),
    this: _ => 'this',
    argv: _ => 'argv',
    null: _ => 'null',
    true: _ => 'true',
    false: _ => 'false',
  },
});
