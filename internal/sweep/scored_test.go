package sweep

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"desc/internal/base/seq"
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

func pairsOf(f *File) []string { return seq.Map(f.Records, Record.pair) }

// The two files were written by the release that had version 2; only their steps have been taken out.
func TestWorkOfVersion2GoesOnUnderItsScore(t *testing.T) {
	const first, second = "testdata/version2.jsonl", "testdata/version2-settled.jsonl"
	sweep := func(path, like string) (*Summary, error) {
		w := scoredSweep("z9", Range{-60, 60}, Range{1, 24}, 2, 0.03)
		w.ChoosePrimes()
		w.Like = like
		return w.Run(t.Context(), path)
	}
	settle := func(path, like string) (*Summary, error) {
		s := NewSettlement(Must(Read(first)), 0)
		s.Runner, s.MinRank = Runner{Jobs: 2, Describe: describe, Like: like}, 3
		return s.Run(t.Context(), path)
	}
	for stored, run := range map[string]func(path, like string) (*Summary, error){first: sweep, second: settle} {
		want, dir := Must(Read(stored)), t.TempDir()
		start := strings.Join(strings.SplitAfter(string(Must(os.ReadFile(stored))), "\n")[:4], "")
		Must(0, os.WriteFile(dir+"/cut", []byte(start), 0o666))
		for path, like := range map[string]string{dir + "/cut": "", dir + "/new": stored} {
			Must(run(path, like))
			if got := Must(Read(path)); !slices.Equal(pairsOf(got), pairsOf(want)) || !maps.Equal(got.Counts, want.Counts) || !HasOldScore(path) {
				t.Errorf("%s went on to %v, %v", stored, pairsOf(got), got.Counts)
			}
		}
	}
}
