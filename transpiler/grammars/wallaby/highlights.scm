(identifier) @variable

(module_path (identifier) @module)
(import_statement alias: (identifier) @module)

(parameters (identifier) @variable.parameter)
(rest_parameter name: (identifier) @variable.parameter)

(pair key: (identifier) @property)
(member name: (identifier) @property)

(function_declaration name: (identifier) @function)
(call callee: (identifier) @function)
(call callee: (member name: (identifier) @function))

(comment) @comment
[(string) (template_text) "`"] @string
(number) @number
[(true) (false) (null) (undefined)] @constant.builtin

[
  "import" "as" "fn" "function" "let" "var" "if" "elsif" "else" "switch" "case" "default" "_"
  "while" "for" "try" "catch" "finally" "throw" "return" "defer" "stop"
  (break_statement) (continue_statement)
] @keyword

[
  "=" "+=" "-=" "*=" "/=" "%=" "++" "--" "+" "-" "*" "/" "%" "!" "&&" "||"
  "==" "!=" "<" "<=" ">" ">=" "?" "=>" "..."
] @operator

["(" ")" "[" "]" "{" "}" "|"] @punctuation.bracket
["," ";" ":" "."] @punctuation.delimiter
(substitution ["${" "}"] @punctuation.special)
