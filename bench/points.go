package main

import (
	_ "embed"
	"fmt"
	"strings"
	"time"
)

// Of a sample of 92 curves of high rank from Dujella's tables, the 57 on which both desc and ellrank(E, 2)
// find as many points as their upper bound.
//
//go:embed record_curves.txt
var recordCurves string

func init() {
	closes := func(curve string, rank int) job {
		return job{command: []string{self, "rank", "--jobs", "1", curve}, want: fmt.Sprintf("rank = %d for", rank)}
	}
	ellrank := func(curves ...string) job {
		return gp("foreach(["+strings.Join(curves, ",")+`], a, ellrank(ellinit(a), 2)); print("done")`, "done")
	}
	const (
		rank13 = "[1,0,0,-560715933702165990261993692150795879540,5299428030171662962897867758309003693598430128674403539600]"
		rank15 = "[1,0,1,-107404730164187455100283304999195859754632145403,48976939778870435455584633601954124477725966045276826839333933204370006]"
	)
	curves := strings.Fields(recordCurves)
	all := fmt.Sprintf("for a in [%s] { r = rank(curve(a)); assert r.lower == r.upper }\nprint(\"done\")", strings.Join(curves, ", "))
	benchmarks = append(benchmarks, benchmark{
		"Points: Eroshkin's curve has rank 13", "ellrank(E, 2)", closes(rank13, 13), ellrank(rank13).within(20 * time.Second),
	}, benchmark{
		"Points: Elkies and Klagsbrun's curve with Z/3 has rank 15", "ellrank(E, 2)", closes(rank15, 15), ellrank(rank15).within(20 * time.Second),
	}, benchmark{
		fmt.Sprintf("Points: the ranks of %d record curves", len(curves)), "ellrank(E, 2)", script(all, "done"), ellrank(curves...),
	})
}
