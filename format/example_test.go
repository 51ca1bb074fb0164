package format_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/locterm/locterm/format"
)

func ExampleLoad() {
	text := "(VAR x) (RULES half(s(s(x))) -> s(half(x)) half(0) -> 0)"
	in, err := format.Load("half.trs", strings.NewReader(text), format.Options{Start: "half(Even); Even = 0 | s(s(Even))"})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := format.Write(os.Stdout, in.Problem, format.ARI); err != nil {
		log.Fatal(err)
	}
	// Output:
	// (format TRS)
	// (fun half 1)
	// (fun s 1)
	// (fun |0| 0)
	// (rule (half (s (s x))) (s (half x)))
	// (rule (half |0|) |0|)
	// (language q0 (half q1))
	// (language q1 |0| (s q2))
	// (language q2 (s q1))
	// (start q0)
}

func ExampleError() {
	_, err := format.Read("plus.ari", strings.NewReader("(fun plus 2)\n(rule (plsu x y) x)"))
	fmt.Println(err)
	// Output:
	// plus.ari:2:8: the symbol "plsu" is not declared; did you mean "plus"?
	//   (rule (plsu x y) x)
	//          ^
}
