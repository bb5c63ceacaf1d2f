(identifier) @variable
(outer_identifier) @variable
(hash_identifier) @variable
[(this) (argv)] @variable.builtin

(member (_) @property)
(pair key: (identifier) @property)
(field name: (identifier) @property)
(accessor name: (identifier) @property)
(enumeration item: (identifier) @constant)

(method name: (identifier) @function)
(function_declaration name: (identifier) @function)
(assignment left: (identifier) @function right: (function))
(assignment left: (identifier) @type right: (class))
(chain . (identifier) @function . (arguments))

[(comment) (shebang)] @comment
[(string) (raw_string) (regex)] @string
[(escape) (format)] @string.special
(substitution) @embedded
[(number) (character)] @number
[(null) (true) (false)] @constant.builtin

(update_operator) @operator
(binary operator: _ @operator)
(unary operator: _ @operator)
["=" "=>" ":>" "..." "?"] @operator

[
  "as" "bitfield" "break" "case" "catch" "class" "continue" "do" "elif" "else" "enum" "finally"
  "for" "func" "global" "if" "instof" "owned" "public" "ref" "return" "sched" "static"
  "textdomain" "throw" "try" "typeof" "while" "yield"
] @keyword
(static) @keyword
