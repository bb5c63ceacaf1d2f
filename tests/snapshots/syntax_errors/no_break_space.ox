total = 1
