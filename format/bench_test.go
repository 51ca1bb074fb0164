package format

import (
	"flag"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

var (
	corpus    = flag.String("corpus", "../examples", "folder of problems for BenchmarkCorpus")
	namesakes = flag.String("namesakes", "", "folder with an ARI file for each XTC file of the corpus, by category")
)

// BenchmarkCorpus reads every problem below -corpus, and takes it through each format that can hold it.
func BenchmarkCorpus(b *testing.B) {
	for b.Loop() {
		var slowest time.Duration
		counts := map[string]float64{}
		require.NoError(b, filepath.WalkDir(*corpus, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !slices.Contains([]string{".ari", ".xml", ".trs", ".srs"}, filepath.Ext(path)) {
				return err
			}
			start := time.Now()
			p, err := ReadFile(path)
			require.NoError(b, err)
			slowest = max(slowest, time.Since(start))
			counts["files"]++
			for _, f := range writable {
				if roundTrip(b, p, f) {
					counts["through-"+f.String()]++
				}
			}
			if *namesakes != "" {
				relative, err := filepath.Rel(*corpus, path)
				require.NoError(b, err)
				category, _, _ := strings.Cut(filepath.ToSlash(relative), "/")
				in, err := LoadFile(filepath.Join(*namesakes, strings.TrimSuffix(relative, ".xml")+".ari"), Options{Category: category})
				require.NoError(b, err)
				require.Equal(b, essence(p, true), essence(in.Problem, true), path)
				counts["namesakes"]++
			}
			return nil
		}))
		b.ReportMetric(slowest.Seconds(), "s/slowest-read")
		for name, count := range counts {
			b.ReportMetric(count, name)
		}
	}
}

func benchmarkRead(b *testing.B, text string) {
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		mustRead(b, text)
	}
}

// BenchmarkReadLarge reads the size of TPDB's largest file, and ten times that.
func BenchmarkReadLarge(b *testing.B) {
	one := mustRead(b, "(VAR x y) (RULES plus(succ(succ(x)),times(y,zero)) -> times(plus(x,succ(y)),plus(y,zero)))")
	for _, f := range []Format{ARI, XTC, TRS} {
		for _, bytes := range []int{3_800_000, 38_000_000} {
			b.Run(fmt.Sprint(f, "/", bytes), func(b *testing.B) {
				p := *one
				p.Rules = slices.Repeat(one.Rules, 1000)
				p.Rules = slices.Repeat(one.Rules, 1000*bytes/len(written(b, &p, f)))
				benchmarkRead(b, written(b, &p, f))
			})
		}
	}
}

// BenchmarkReadOdd repeats things that real files have few of. The speed must not fall as they grow.
func BenchmarkReadOdd(b *testing.B) {
	for name, shape := range map[string][3]string{
		"sections":  {"(RULES a -> b)", "(OTHER%d \" %d)\n", ""},
		"variables": {"(VAR", " x%d y%d", ") (RULES a -> b)"},
		"symbols":   {"", "(fun a%d 0) (rule x%d x)", ""},
		"languages": {"(fun a 1) (language L0 b) (fun b 0) (start L1)", "(language L%[2]d (a L%[1]d))", ""},
		"lines":     {"", "a%d b -> a%d\n", ""},
		"chains":    {"Ops b:0 Automaton A States Final States 0 Transitions b -> 0\n", "%d -> %d\n", ""},
	} {
		for _, count := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(name, "/", count), func(b *testing.B) {
				problem, options := shape[0]+numbered(shape[1], count)+shape[2], Options{}
				b.SetBytes(int64(len(problem)))
				if isTimbuk(problem) {
					problem, options.Start = "(fun b 0)", problem
				}
				for b.Loop() {
					_, err := Load("input", strings.NewReader(problem), options)
					require.NoError(b, err)
				}
			})
		}
	}
}

func BenchmarkReadDeep(b *testing.B) {
	for _, f := range writable {
		for _, depth := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(f, "/", depth), func(b *testing.B) { benchmarkRead(b, written(b, deepProblem(depth), f)) })
		}
	}
}
