package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// leaders holds the first few records in some order, for each lower bound on the rank.
type leaders map[int][]Record

const shownLeaders, shownRanks = 5, 4

func (l leaders) add(r Record, order func(a, b Record) int) {
	r.Line = ""
	i, _ := slices.BinarySearchFunc(l[r.Lower], r, order)
	list := slices.Insert(l[r.Lower], i, r)
	l[r.Lower] = list[:min(len(list), shownLeaders)]
}

func byHeight(a, b Record) int { return cmp.Or(cmp.Compare(a.Height, b.Height), inBoxOrder(a, b)) }

func (r Record) pair() string { return fmt.Sprintf("(%d, %d)", r.S, r.T) }

// writeScores writes the leaders of a first stage, in which every lower bound is 0.
func (l leaders) writeScores(table *strings.Builder) {
	if len(l) > 0 {
		table.WriteString("The best scores:\n")
	}
	for _, r := range l[0] {
		fmt.Fprintf(table, "%12.3f  %s\n", r.Score, r.pair())
	}
}

// writeSizes writes the leaders of the highest ranks.
func (l leaders) writeSizes(table *strings.Builder) {
	const format = "%12s  %13s  %8s  %-20s  %s\n"
	if len(l) > 0 {
		table.WriteString("The smallest curves of the highest ranks:\n")
		fmt.Fprintf(table, format, "height", "log conductor", "score", "(s, t)", "bounds")
	}
	ranks := slices.Sorted(maps.Keys(l))
	for _, lower := range slices.Backward(ranks[max(0, len(ranks)-shownRanks):]) {
		for _, r := range l[lower] {
			conductor := "unknown"
			if r.LogConductor > 0 {
				conductor = fmt.Sprintf("%.2f", r.LogConductor)
			}
			height, score := fmt.Sprintf("%.2f", r.Height), fmt.Sprintf("%.3f", r.Score)
			fmt.Fprintf(table, format, height, conductor, score, r.pair(), r.interval())
		}
	}
}
