(type) @type
(struct_declaration name: (identifier) @type)
(function_type_declaration name: (identifier) @type)

(function_declaration name: (identifier) @function)
(local_declaration name: (identifier) @function)
(call_expression function: (identifier) @function)
(function_reference function: (identifier) @function)

(field_declaration name: (identifier) @property)
(field_expression field: (identifier) @property)
(parameter_group name: (identifier) @variable.parameter)
(named_argument name: (identifier) @variable.parameter)

((identifier) @constant
  (#match? @constant "^[A-Z][A-Z0-9_]*$"))

[(environment_variable) (environment_interpolation) (context_variable)] @variable.builtin

[(integer) (float)] @number
(boolean) @constant.builtin
[(character) (string) (raw_string) (command)] @string
[(escape_sequence) (doubled_backquote)] @string.escape
(interpolation) @embedded
[(comment) (header_comment)] @comment

[
  "case" "catch" "const" "default" "elif" "else" "fn" "for" "func" "go" "if" "import" "in"
  "include" "local" "return" "run" "struct" "switch" "try" "while"
  (visibility) (break_statement) (continue_statement) (recover_statement) (retry_statement)
] @keyword

[
  "=" "+=" "-=" "*=" "/=" "%=" "<<=" ">>=" "&=" "|=" "^=" "#=" "##" "++" "--" "+" "-" "*" "/" "%"
  "<<" ">>" "&" "|" "^" "!" "&&" "||" "==" "!=" "<" "<=" ">" ">=" "?" ".." "..."
  (optional_marker)
] @operator
