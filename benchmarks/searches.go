package benchmarks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/locterm/locterm/format"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/search"
	"github.com/locterm/locterm/solve"
)

// DefaultSearches cover sums of products, maxima of sums, and an unknown model.
// Without a cap, products of matrices outgrow the order encoding.
func DefaultSearches() []string {
	return []string{"matrix,dimension=3,bits=2,cap=15", "arctic,dimension=3,bits=2", "weights+linear,states=2,bits=2"}
}

// parseSearch reads a method and its options, such as "matrix,dimension=3,reverse".
func parseSearch(text string) (search.Synthesis, error) {
	parts := strings.Split(text, ",")
	s := search.Synthesis{Method: parts[0]}
	var closure, closureOnTop bool
	numbers := map[string]*int{"states": &s.States, "dimension": &s.Dimension, "bits": &s.Bits, "cap": &s.Cap}
	switches := map[string]*bool{
		"ordered": &s.Ordered, "reach-order": &s.ReachOrder, "reverse": &s.Reverse, "closure": &closure, "closure-on-top": &closureOnTop,
	}
	for _, option := range parts[1:] {
		name, value, _ := strings.Cut(option, "=")
		if number, err := strconv.Atoi(value); err == nil && numbers[name] != nil {
			*numbers[name] = number
		} else if switches[option] != nil {
			*switches[option] = true
		} else {
			return s, fmt.Errorf("%q is none of states=N, dimension=N, bits=N, cap=N, ordered, reach-order, reverse, closure and closure-on-top", option)
		}
	}
	if closure || closureOnTop {
		s.Closure = &proof.ForwardClosure{MarkerOnTop: closureOnTop}
	}
	return s, nil
}

// checkSearch tries a search on a problem to which every search applies, so that a mistake in it
// is not taken for a problem to which it does not.
func checkSearch(ctx context.Context, text string) (search.Synthesis, error) {
	s, err := parseSearch(text)
	if err != nil {
		return s, err
	}
	trivial, err := format.Load("trivial", strings.NewReader(trivialProblem), format.Options{})
	if err != nil {
		return s, err
	}
	if _, err := search.Encode(ctx, trivial.Problem, s); !errors.Is(err, solve.ErrTooLarge) {
		return s, err
	}
	return s, nil
}

// Variant is an encoding with a solver that reads it.
type Variant struct {
	Encoding solve.Encoding `json:"encoding"`
	Solver   string         `json:"solver"`
}

// Variants pairs each encoding with each solver that reads it. Without solvers, it takes all
// that are installed. Without encodings, it gives each solver those of its own kind, SAT or SMT.
func Variants(encodings []solve.Encoding, solvers []string) (variants []Variant, err error) {
	if len(solvers) == 0 {
		for _, known := range solve.Known() {
			if known.Path != "" {
				solvers = append(solvers, known.Name)
			}
		}
	}
	for _, name := range solvers {
		solver, err := solve.Choose(name, solve.Options{})
		if err != nil {
			return nil, err
		}
		for _, encoding := range solve.Encodings() {
			ownKind, readable := encoding.NeedsSMT() == solver.SMT(), solver.SMT() || !encoding.NeedsSMT()
			variant := Variant{Encoding: encoding, Solver: name}
			if (len(encodings) == 0 && ownKind || readable && slices.Contains(encodings, encoding)) && !slices.Contains(variants, variant) {
				variants = append(variants, variant)
			}
		}
	}
	if len(variants) == 0 {
		return nil, fmt.Errorf("none of the solvers %s reads these encodings: they need an SMT solver", strings.Join(solvers, ", "))
	}
	slices.SortStableFunc(variants, func(a, b Variant) int { return cmp.Compare(a.Encoding, b.Encoding) })
	return variants, nil
}
