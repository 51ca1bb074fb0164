package synth

import "github.com/locterm/locterm/search/internal/tactic"

// Methods are this package's rows of the method table.
var Methods []tactic.Method
