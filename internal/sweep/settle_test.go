package sweep

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	. "desc/internal/curve/fixture"
	"desc/internal/rank"
)

func settlementOf(path string) *Settlement {
	s := NewSettlement(Must(Read(path)), 0)
	s.Runner, s.primes = Runner{Jobs: 2, Describe: describe}, 100
	return s
}

// The ranks of y^2 = x^3 + sx + 1 for s = -7, ..., 4 are those that mwrank gives. The first stage keeps the ten
// of positive rank.
func firstStage(t *testing.T) (path string, ranks map[int]int) {
	path = t.TempDir() + "/first"
	w := newSweep("z1", Range{-7, 4}, Range{1, 1}, 1)
	if summary := Must(w.Run(t.Context(), path)); summary.Counts.Survivors() != 10 {
		t.Fatalf("the first stage gave\n%s", summary)
	}
	return path, map[int]int{-7: 1, -6: 1, -5: 1, -4: 2, -3: 1, -2: 0, -1: 1, 0: 0, 1: 1, 2: 1, 3: 1, 4: 1}
}

func TestTheSecondStageProvesRanksBestFirst(t *testing.T) {
	first, ranks := firstStage(t)
	summary := Must(settlementOf(first).Run(t.Context(), first+".second"))
	records := Must(Read(first + ".second")).Records
	for _, r := range records {
		if r.Upper == nil || r.Lower != ranks[r.S] || *r.Upper != ranks[r.S] {
			t.Errorf("the rank is %d in %s", ranks[r.S], r.Line)
		}
	}
	if len(records) != len(Must(Read(first)).Records) || !slices.IsSortedFunc(records, inOrder) || records[0].Lower < 2 ||
		!strings.Contains(summary.String(), fmt.Sprintf("rank = %d: (%d, 1)", records[0].Lower, records[0].S)) {
		t.Errorf("the second stage gave\n%s", summary)
	}

	// A settled curve is carried over, so another pass needs no time.
	again := settlementOf(first + ".second")
	again.CurveTimeout = 1
	if Must(again.Run(t.Context(), first+".third")); !slices.Equal(lines(Must(Read(first+".third"))), lines(Must(Read(first+".second")))) {
		t.Error("another pass changed the records")
	}
}

func TestTheSecondStageResumesAndMerges(t *testing.T) {
	first, _ := firstStage(t)
	path, random := first+".second", arith.NewRandom(1)
	table := Must(settlementOf(first).Run(t.Context(), path)).String()
	whole := Must(os.ReadFile(path))
	for range 4 {
		cut := random.IntN(len(whole) - 1)
		Must(0, os.WriteFile(path, whole[:cut], 0o666))
		if Must(settlementOf(first).Run(t.Context(), path)).String() != table || string(Must(os.ReadFile(path))) != string(whole) {
			t.Fatalf("cut at %d of %d, the file resumed as\n%s", cut, len(whole), Must(os.ReadFile(path)))
		}
	}
	var shards []string
	for i := range 15 { // more shards than curves
		s := settlementOf(first)
		s.Shard, shards = [2]int{i + 1, 15}, append(shards, fmt.Sprintf("%s.%d", path, i))
		Must(s.Run(t.Context(), shards[i]))
	}
	if Must(Merge(shards, path+".merged")).String() != table || !slices.Equal(lines(Must(Read(path+".merged"))), lines(Must(Read(path)))) {
		t.Error("the shards do not merge to the whole")
	}
	other := settlementOf(first)
	other.Second.Effort = 1
	for want, run := range map[string]func() (*Summary, error){
		"--effort 0, not --effort 1":  func() (*Summary, error) { return other.Run(t.Context(), path) },
		"desc sweep, not desc settle": func() (*Summary, error) { return settlementOf(first).Run(t.Context(), first) },
	} {
		if _, err := run(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("wanted %q, got %v", want, err)
		}
	}
}

// The input is in format version 1, and unfinished.
func TestAStoppedCurveKeepsItsBound(t *testing.T) {
	s, path := settlementOf("testdata/version1.jsonl"), t.TempDir()+"/second"
	s.CurveTimeout = 1
	table := Must(s.Run(t.Context(), path)).String()
	if line := Must(Read(path)).Records[0].Line; !strings.Contains(table, "1  rank <= 4: (180, 1)") || !strings.Contains(table, "only a part") ||
		!strings.Contains(line, "Selmer groups of dimensions 2 and 3") || !strings.Contains(line, `"stopped":"stopped after 1ns"`) {
		t.Errorf("the second stage gave\n%s%s", table, line)
	}
}

// 5077a1 has rank 3. Here the second stage finds its points, and no bound as good as that of its input.
func TestNewPointsJoinAnOldBound(t *testing.T) {
	s, e := settlementOf("testdata/version1.jsonl"), Curve(t, "[0,0,1,-7,6]")
	result := Must(rank.Of(t.Context(), e, rank.Options{IsogeniesOnly: true}))
	old := Must(parseFields(`{"ainvs":[0,0,1,-7,6],"lower":1,"upper":3,"steps":[{"upper":3}],"assumes":["GRH"]}`))
	got := fields{}.from(Must(s.withNewPoints(old, 3, result)), "lower", "upper", "steps", "assumes").String()
	if want := `{"lower":3,"upper":3,"steps":[{"upper":3}],"assumes":["GRH"]}`; got != want || result.Upper != rank.Unknown {
		t.Errorf("the line is %s", got)
	}
	if _, err := s.withNewPoints(old, 2, result); err == nil {
		t.Error("three points were joined to the bound 2")
	}
}
