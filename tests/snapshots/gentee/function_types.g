// Compares two numbers.
fn cmp(int, int) bool
func less(int a b) bool : return a < b
func pick(cmp f, int a b) int : return ?(f(a, b), a, b)
struct holder : cmp test
run {
  cmp c = &less.cmp
  holder h = {test: c}
  Println(pick(c, 1, 2))
}
