// Package format reads and writes rewriting problems and tree automata.
//
// Input that is refused gives an [*Error]. Symbols are numbered in the order of their
// declarations, and the variables of a rule in the order of their first occurrences.
package format

import (
	"io"
	"os"
	"strings"

	"github.com/locterm/locterm/rewrite"
)

// Read reads a problem, whose format it recognises by content. Errors call the input name.
func Read(name string, r io.Reader) (*rewrite.Problem, error) {
	s, err := load(name, r)
	if err != nil {
		return nil, err
	}
	if strings.Trim(s.text, blanks) == "" {
		return nil, s.malformed(nowhere, "the input is empty")
	}
	return readARI(s)
}

// ReadFile is [Read] for a file.
func ReadFile(path string) (*rewrite.Problem, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(path, file)
}
