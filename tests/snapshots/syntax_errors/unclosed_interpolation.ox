a = "abc {x} 
b = 2
c = "x"
