(identifier) @variable

(parameter name: (identifier) @variable.parameter)
(type name: (identifier) @type)
(member name: (identifier) @property)

(function_declaration name: (identifier) @function)
(call callee: (identifier) @function)
(call callee: (member name: (identifier) @function))

(error_declaration name: (identifier) @constant)
(error_names (identifier) @constant)
(throw_statement name: (identifier) @constant)

(comment) @comment
[(string) (character)] @string
(number) @number
(boolean) @constant.builtin

[
  "import" "program" "error" "fn" "func" "let" "var" "if" "elif" "else" "do" "while" "for" "in"
  "switch" "case" "default" "break" "continue" "goto" "return" "yield" "async" "await"
  "try" "trap" "catch" "throw" "and" "or" "not"
  (fallthrough_statement)
] @keyword

[
  "=" "+=" "-=" "*=" "/=" "%=" "<<=" ">>=" "&=" "^=" "|=" "++" "--" "+" "-" "*" "/" "%"
  "<<" ">>" "&" "^" "|" "~" "==" "!=" "<" "<=" ">" ">=" "..<" "..=" "->"
] @operator
