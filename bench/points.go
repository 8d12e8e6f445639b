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

// Curves from the ICARM leaderboard, by their numbers there, with the digits of their cubic fields.
var torsionFree = []struct {
	digits, rank int
	ainvs        string
}{
	{30, 13, "[0,0,1,-1129201567,23953648602246]"},                                                                              // 588
	{46, 16, "[1,-1,0,-1019402439308929,12645004805360636001409]"},                                                              // 4184
	{61, 21, "[1,1,0,-1066071946332339100860892,372888637161286783309817106150962080]"},                                         // 578
	{82, 24, "[1,0,1,-1065725121464552797358276993065048,12296003729998120618135688362808500359797284582178]"},                  // 3581
	{100, 27, "[1,0,0,-7399395255648189797319275080085394168375,239898227386207938563037636274941193287416724179122935568041]"}, // 4090
}

func init() {
	closes := func(curve string, rank int) job {
		return job{command: []string{self, "rank", "--jobs", "1", curve}, want: fmt.Sprintf("rank = %d ", rank)}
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
	for _, c := range torsionFree {
		benchmarks = append(benchmarks, benchmark{
			fmt.Sprintf("Points: rank %d without torsion, in a field of %d digits", c.rank, c.digits), "ellrank(E, 2)",
			closes(c.ainvs, c.rank), ellrank(c.ainvs).within(cap20),
		})
	}
}
