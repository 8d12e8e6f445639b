package main

import (
	_ "embed"
	"strings"
	"time"
)

// Curves of Cremona's tables with ranks 0 to 3, many with nontrivial Sha. ellrank settles each of them
// at its default effort.
//
//go:embed rank_curves.txt
var rankCurves string

func init() {
	curves := strings.Fields(rankCurves)
	ours := job{command: []string{self, "rank", "--json", "--jobs", "1", "--file", "-"}, input: rankCurves, want: curves[len(curves)-1]}
	benchmarks = append(benchmarks, benchmark{
		"desc rank on curves that ellrank settles", "ellrank", ours,
		gp("foreach(["+strings.Join(curves, ",")+`], a, ellrank(ellinit(a))); print("done")`, "done"),
	}, benchmark{
		"desc rank on the same curves", "mwrank", ours,
		job{command: []string{"mwrank", "-q", "-v", "0", "-S", "0"}, input: rankCurves, want: "Rank"}.within(time.Minute),
	})
}
