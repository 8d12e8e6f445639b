package sweep

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	. "desc/internal/curve/fixture"
	"desc/internal/sweep/score"
)

func scoredSweep(name string, s, t Range, minRank int, keep float64) *Sweep {
	w := newSweep(name, s, t, minRank)
	w.Score = &Scoring{Keep: keep, Primes: 1500}
	w.Width = w.Family.ChunkWidth(w.Score)
	return w
}

// The curve z9(-23, 385) is Fisher's of rank 4 (van Beek, 6.2).
func TestScoresKeepAboutTheirFractionAndAKnownRecord(t *testing.T) {
	dir := t.TempDir()
	hunt := func() *Sweep { return scoredSweep("z9", Range{-400, 400}, Range{1, 400}, 4, 0.02) }
	summary := Must(hunt().Run(t.Context(), dir+"/whole"))
	whole, kept := Must(Read(dir+"/whole")), summary.Counts.Total()-summary.Counts[lowScore]
	if summary.Counts.Total() != 801*400 || kept < 3200 || kept > 12800 || !slices.ContainsFunc(whole.Records, func(r Record) bool { return r.S == -23 && r.T == 385 }) {
		t.Errorf("the hunt gave\n%s", summary)
	}
	header, _, _ := strings.Cut(string(Must(os.ReadFile(dir+"/whole"))), "\n")
	for _, text := range []string{summary.String(), header} {
		if !strings.Contains(text, "not proved to have low rank") || !strings.Contains(header, `"version":3`) {
			t.Errorf("there is no warning in\n%s", text)
		}
	}
	var shards []string
	for i := range 2 {
		w := hunt()
		w.Shard, shards = [2]int{i + 1, 2}, append(shards, fmt.Sprintf("%s/%d", dir, i))
		Must(w.Run(t.Context(), shards[i]))
	}
	if merged := Must(Merge(shards, dir+"/merged")); !maps.Equal(merged.Counts, summary.Counts) || !slices.Equal(lines(Must(Read(dir+"/merged"))), lines(whole)) {
		t.Errorf("the shards gave\n%s", merged)
	}
	plain := hunt()
	plain.Score = nil
	if _, err := plain.Run(t.Context(), dir+"/whole"); err == nil || !strings.Contains(err.Error(), "not no --score") {
		t.Errorf("a plain sweep resumed a scored one: %v", err)
	}
}

// A script's curves are scored one at a time, and a built-in family's along rows.
func TestAScriptGetsTheScoresOfTheBuiltInFamily(t *testing.T) {
	var kept [2][]score.Candidate
	for i := range kept {
		w := scoredSweep("z2", Range{-500, 500}, Range{-37, -37}, 0, 0.05)
		if i == 1 {
			w.Family.shape = nil
		}
		Must(0, w.prepare(t.Context()))
		kept[i] = Must(w.scorer.pass(t.Context(), w.chunk(0), w.scorer.cuts, new(row)))
	}
	if !slices.Equal(kept[0], kept[1]) || len(kept[0]) < 20 || len(kept[0]) > 100 {
		t.Errorf("the rows keep %v, and the single curves %v", kept[0], kept[1])
	}
}
