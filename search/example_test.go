package search_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/locterm/locterm/format"
	"github.com/locterm/locterm/search"
)

// The second rule loops, but no start term reaches it.
func ExampleProve() {
	problem, err := format.Read("countdown.ari", strings.NewReader(`
		(format TRS)
		(fun down 1) (fun s 1) (fun zero 0)
		(rule (down (s (s x))) (down x))
		(rule (down (s zero)) (down (s zero)))
		(language Even zero (s (s Even)))
		(start (down Even))`))
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	for _, terms := range []string{"even numbers", "all terms"} {
		result, err := search.Prove(ctx, problem, search.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %s\n", terms, result.Answer)
		problem.Start = nil
	}
	// Output:
	// even numbers: YES
	// all terms: NO
}
