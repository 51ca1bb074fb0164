package model

// termOrderKinds lists the orders that proof files may hold besides weights, polynomials and matrices.
var termOrderKinds = []Order{&MaxPlus{}, &PathOrder{}}
