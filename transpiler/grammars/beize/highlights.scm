(comment) @comment
(string) @string
(number) @number
[(true) (false) (null)] @constant.builtin

(identifier) @variable
(names (identifier) @variable.parameter)
(member name: (identifier) @property)
(property key: (identifier) @property)
(class_member key: (identifier) @property)
(declaration name: (identifier) @function value: (function))
(call function: (identifier) @function)
(call function: (member name: (identifier) @function.method))

((identifier) @variable.builtin
  (#any-of? @variable.builtin "this" "super"))

[
  "as" "async" "await" "break" "catch" "continue" "else" "else:" "for" "if" "import" "is" "match"
  "only" "print" "return" "static" "throw" "try" "when" "while"
] @keyword

(unary operator: _ @operator)
(binary operator: _ @operator)
(assignment operator: _ @operator)
(update operator: _ @operator)
[":=" "->" "$" "?"] @operator

["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," "." "?." ":" ";"] @punctuation.delimiter
