package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/locterm/locterm/internal/atomicfile"
	"github.com/locterm/locterm/proof"
	"github.com/locterm/locterm/rewrite"
	"github.com/locterm/locterm/search"
	"github.com/locterm/locterm/solve"
)

func init() { register(newEncodeCommand) }

func newEncodeCommand() *cobra.Command {
	var flags encodeFlags
	cmd := &cobra.Command{
		Use:   "encode [flags] FILE",
		Short: "Write one search as DIMACS or SMT-LIB",
		Long: `Encode writes the formula that says: there are a model and an interpretation, within the given bounds,
that remove a rule. Run any solver on it, and give its answer to decode with the same flags.`,
		Example: `  locterm encode --states 3 examples/paper/s-flat.ari | cadical > answer
  locterm decode --states 3 examples/paper/s-flat.ari answer
  locterm encode --method matrix --dimension 3 --encoding bitvector -o search.smt2 problem.srs`,
		RunE: flags.encode,
	}
	flags.add(cmd)
	cmd.Flags().BoolVar(&flags.smtlib, "smtlib", false, "write SMT-LIB for the order and binary encodings too")
	cmd.Flags().FuncP("output", "o", "write to `FILE` (default: standard output)", setText(&flags.output))
	return cmd
}

// synthesisFlags describe one search, for encode and decode alike.
type synthesisFlags struct {
	input     inputFlags
	synthesis search.Synthesis
	model     string
}

// defaultOrderCap keeps the order encoding usable: an exact product has a Boolean for each of its values.
const defaultOrderCap = 15

func (f *synthesisFlags) add(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.synthesis
	flags.SortFlags = false
	flags.StringVar(&s.Method, "method", "linear", "the `ALGEBRA`: "+strings.Join(search.SynthesisMethods(), ", ")+"; join layers by +")
	flags.IntVar(&s.States, "states", 0, "search for a model with at most `N` states (default: no model)")
	flags.BoolVar(&s.Ordered, "ordered", false, "let steps go down an order on the states")
	flags.BoolVar(&s.ReachOrder, "reach-order", false, "give the reach rules an order of their own")
	flags.Func("model", "use the partial model in `FILE`", setText(&f.model))
	flags.IntVar(&s.Dimension, "dimension", 2, "the dimension `N` of matrices")
	flags.IntVar(&s.Bits, "bits", 2, "`N` bits for each coefficient")
	flags.TextVar(&s.Encoding, "encoding", solve.Order, "the `ENCODING` of numbers: order or binary (DIMACS), integer or bitvector (SMT-LIB)")
	flags.IntVar(&s.Cap, "cap", 0, "saturate intermediate numbers at `N`; 0 keeps them exact (default: 0; for order, 15 or the largest coefficient)")
	flags.BoolVar(&s.Reverse, "reverse", false, "mirror a string problem first")
	flags.Func("closure", "use forward closures that grow at the `END` bottom or top", func(end string) error {
		if s.Closure = (&proof.ForwardClosure{MarkerOnTop: end == "top"}); end != "top" && end != "bottom" {
			return errors.New("expected bottom or top")
		}
		return nil
	})
	f.input.add(cmd)
	complete(cmd, "method", search.SynthesisMethods)
	complete(cmd, "encoding", among("order", "binary", "integer", "bitvector"))
	complete(cmd, "closure", among("bottom", "top"))
}

// build reads the problem and encodes the search.
func (f *synthesisFlags) build(ctx context.Context, cmd *cobra.Command, path string) (*rewrite.Problem, *search.Encoded, error) {
	s := f.synthesis
	switch {
	case s.Bits < 1 || s.Dimension < 1:
		return nil, nil, usageError(cmd, errors.New("--bits and --dimension are at least 1"))
	case (s.Ordered || s.ReachOrder) && s.States == 0:
		return nil, nil, usageError(cmd, errors.New("--ordered and --reach-order need --states"))
	case s.Encoding == solve.Order && !cmd.Flags().Changed("cap"):
		s.Cap = max(defaultOrderCap, 1<<s.Bits-1)
	}
	problem, err := f.input.load(ctx, cmd, path)
	if err == nil && f.model != "" {
		s.Model, err = loadModel(ctx, f.model, problem)
	}
	if err != nil {
		return nil, nil, err
	}
	encoded, err := search.Encode(ctx, problem, s)
	if errors.Is(err, solve.ErrTooLarge) {
		err = usageError(cmd, errors.New("the formula is too large; use fewer states or bits, a lower --cap, or the binary encoding"))
	}
	return problem, encoded, err
}

type encodeFlags struct {
	synthesisFlags
	smtlib bool
	output string
}

func (f *encodeFlags) encode(cmd *cobra.Command, args []string) error {
	path, err := problemPath(cmd, args)
	if err != nil {
		return err
	}
	_, encoded, err := f.build(cmd.Context(), cmd, path)
	if err != nil {
		return err
	}
	write := encoded.Formula.WriteDIMACS
	if f.smtlib || f.synthesis.Encoding.NeedsSMT() {
		write = encoded.Formula.WriteSMTLIB
	}
	return writeOutput(cmd, f.output, write, path, f.model, f.input.options.StartFile)
}

// writeOutput writes to a file that is none of the inputs, or without one to standard output.
func writeOutput(cmd *cobra.Command, path string, write func(io.Writer) error, inputs ...string) error {
	if path == "" || path == standardInput {
		return write(cmd.OutOrStdout())
	}
	if err := checkOutput(path, inputs...); err != nil {
		return err
	}
	return atomicfile.Write(path, write)
}
