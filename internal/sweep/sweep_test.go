package sweep

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/rank"
)

func describe(r *rank.Result) (string, error) {
	points := seq.Map(r.Points, func(p ec.Point) string { return fmt.Sprintf(`["%s","%s"]`, p.X, p.Y) })
	return fmt.Sprintf(`{"ainvs":%s,"lower":%d,"upper":%d,"points":[%s]}`,
		strings.ReplaceAll(r.Curve.Coefficients(), " ", ""), r.Lower(), r.Upper, strings.Join(points, ",")), nil
}

func newSweep(name string, s, t Range, minRank int) *Sweep {
	family, _ := Builtin(name)
	return &Sweep{
		Parameters: Parameters{Family: name, S: s, T: t, MinRank: minRank, Width: 16, Shard: [2]int{1, 1}},
		Runner:     Runner{Jobs: 2, Describe: describe}, Family: family,
	}
}

func smallSweep() *Sweep { return newSweep("z9", Range{-20, 20}, Range{1, 6}, 2) }

func lines(f *File) []string { return seq.Map(f.Records, func(r Record) string { return r.Line }) }

// In z1, z2 and z2x2, models that differ by a scale are left to the check for repeated survivors.
func TestEachCurveOfABoxIsRepresentedOnce(t *testing.T) {
	for _, name := range Names[2:] {
		for _, box := range [][2]Range{{{-9, 9}, {-9, 9}}, {{4, 15}, {6, 12}}, {{-12, 3}, {-10, -4}}} {
			w := newSweep(name, box[0], box[1], 0)
			shape, times := w.Family.shape, map[string]int{}
			for k := range w.chunks() {
				for c, i := w.chunk(k), 0; i < c.s.size(); i++ {
					if e := Must(shape.model(c.s[0]+i, c.t)); e != nil {
						key := e.C4.String() + " " + e.C6.String()
						if shape.byRatio {
							key = Must(e.Minimal(t.Context())).To.Coefficients()
						}
						if times[key] += 0; w.represents(shape, c.s[0]+i, c.t) {
							times[key]++
						}
					}
				}
			}
			for curve, n := range times {
				// A member with more torsion than its family, such as z4(1, 2), has more parameters than the symmetries give.
				if n == 0 || n > 1 && (!shape.byRatio || len(Must(Curve(t, curve).Torsion(t.Context())).Points) == torsionOrder(name)) {
					t.Errorf("%s in %v: %s is represented %d times", name, box, curve, n)
				}
			}
		}
	}
}

func torsionOrder(name string) int {
	if half, ok := strings.CutPrefix(name, "z2x"); ok {
		return 2 * Must(strconv.Atoi(half))
	}
	return Must(strconv.Atoi(name[1:]))
}

func TestTheFastPathChangesNoSurvivor(t *testing.T) {
	var curves [2][]curveKey
	for i := range curves {
		w, path := smallSweep(), filepath.Join(t.TempDir(), "out")
		if i == 1 {
			w.Family.shape, w.Jobs = nil, 1
		}
		if counts := Must(w.Run(t.Context(), path)).Counts; counts.Total() != 41*6 || counts.Survivors() == 0 {
			t.Fatalf("the counts are %v", counts)
		}
		curves[i] = seq.Map(Must(Read(path)).Records, func(r Record) curveKey { return r.curve })
		slices.SortFunc(curves[i], func(a, b curveKey) int { return slices.Compare(a[:], b[:]) })
	}
	if !slices.Equal(curves[0], curves[1]) {
		t.Errorf("%d survivors with the fast path, and %d others without", len(curves[0]), len(curves[1]))
	}
}

// By gp, z5(6, 7) has analytic rank 0, and its isogenous curve has a Sha of order 25. So its isogeny bound is 2.
func TestThePairingAt5IsLeftToTheSecondStage(t *testing.T) {
	path := t.TempDir() + "/first"
	Must(newSweep("z5", Range{6, 6}, Range{7, 7}, 1).Run(t.Context(), path))
	if first := Must(Read(path)).Records; len(first) != 1 || *first[0].Upper != 2 {
		t.Fatalf("the first stage left %v", first)
	}
	if table := Must(settlementOf(path).Run(t.Context(), path+".second")).String(); !strings.Contains(table, "1  rank = 0") {
		t.Errorf("the second stage gave\n%s", table)
	}
}

// A kill or a full disk leaves a prefix of the file.
func TestEveryPrefixResumesToTheSameFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	Must(smallSweep().Run(t.Context(), path))
	whole, random := Must(os.ReadFile(path)), arith.NewRandom(2)
	header := strings.IndexByte(string(whole), '\n')
	cuts := []int{0, 5, header, header + 1, len(whole) - 2, len(whole), strings.Index(string(whole), "false}}\n") + 7}
	for range 2 {
		cuts = append(cuts, random.IntN(len(whole)))
	}
	for _, cut := range cuts {
		Must(0, os.WriteFile(path, whole[:cut], 0o666))
		Must(smallSweep().Run(t.Context(), path))
		if got := Must(os.ReadFile(path)); string(got) != string(whole) {
			t.Fatalf("cut at %d of %d, the file resumed as\n%s", cut, len(whole), got)
		}
	}
}

func TestOtherFilesAreRefusedAndLeftAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	Must(smallSweep().Run(t.Context(), path))
	whole := string(Must(os.ReadFile(path)))
	record := Must(Read(path)).Records[0].Line
	for want, text := range map[string]string{
		"--min-rank 3, not --min-rank 2": strings.Replace(whole, `"min_rank":2`, `"min_rank":3`, 1),
		"format version 99":              strings.Replace(whole, `"version":1`, `"version":99`, 1),
		"not a sweep file":               "my notes",
		"damaged":                        strings.Replace(whole, record, record[:20], 1),
		"edited":                         strings.Replace(whole, record+"\n", "", 1),
	} {
		Must(0, os.WriteFile(path, []byte(text), 0o666))
		_, err := smallSweep().Run(t.Context(), path)
		if err == nil || !strings.Contains(err.Error(), want) || string(Must(os.ReadFile(path))) != text {
			t.Errorf("wanted %q, got %v", want, err)
		}
	}
}

func TestShardsMergeToTheWhole(t *testing.T) {
	dir := t.TempDir()
	counts := Must(smallSweep().Run(t.Context(), dir+"/whole")).Counts
	var shards []string
	for i := range 5 {
		w := smallSweep()
		w.Shard, shards = [2]int{i + 1, 5}, append(shards, fmt.Sprintf("%s/%d", dir, i))
		if part := Must(w.Run(t.Context(), shards[i])).Counts.Total(); part < counts.Total()/10 {
			t.Errorf("shard %d has only %d pairs", i+1, part)
		}
	}
	merged := Must(Merge(shards, dir+"/merged")).Counts
	if !maps.Equal(merged, counts) || !slices.Equal(lines(Must(Read(dir+"/merged"))), lines(Must(Read(dir+"/whole")))) {
		t.Errorf("the merged counts are %v, not %v", merged, counts)
	}
	text := Must(os.ReadFile(shards[4]))
	Must(0, os.WriteFile(shards[4], text[:len(text)-9], 0o666))
	for want, paths := range map[string][]string{"missing, starting with 1": shards[1:], "unfinished": shards, "both shard 1": {shards[0], shards[0]},
		"another sweep": {shards[0], dir + "/whole"}} {
		if _, err := Merge(paths, dir+"/bad"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("wanted %q, got %v", want, err)
		}
	}
}

func TestFailuresAreRecordedAsUndecided(t *testing.T) {
	w, path := newSweep("z9", Range{2, 4}, Range{1, 1}, 9), filepath.Join(t.TempDir(), "out")
	w.CurveTimeout, w.Family = 1, Family{Curve: func(ctx context.Context, s, _ int) (*ec.Curve, []ec.Point, error) {
		switch s {
		case 2:
			return nil, nil, errors.New("a \"quoted\"\nreason")
		case 3:
			panic("slip")
		}
		<-ctx.Done()
		return nil, nil, context.Cause(ctx)
	}}
	if table := Must(w.Run(t.Context(), path)).String(); !strings.Contains(table, `1  as at (2, 1): a "quoted" reason`) {
		t.Errorf("the summary is\n%s", table)
	}
	want := []string{`{"s":2,"t":1,"undecided":"a \"quoted\"\nreason"}`, `{"s":3,"t":1,"undecided":"slip (this is a fault in desc: please report it with the input)"}`, `{"s":4,"t":1,"undecided":"stopped after 1ns"}`}
	if got := lines(Must(Read(path))); !slices.Equal(got, want) {
		t.Errorf("the records are %q", got)
	}
}

// The file is the first checkpoint of a sweep written in format version 1. It must never be rewritten.
func TestAVersion1FileResumes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	Must(0, os.WriteFile(path, Must(os.ReadFile("testdata/version1.jsonl")), 0o666))
	before := Must(Read(path))
	w := newSweep("z9", Range{178, 181}, Range{1, 2}, 4)
	w.Width = w.Family.ChunkWidth(nil)
	counts := Must(w.Run(t.Context(), path)).Counts
	after := Must(Read(path))
	if before.Done || len(before.Records) != 1 || before.Records[0].S != 180 || *before.Records[0].Upper != 4 ||
		!after.Done || counts.Total() != 8 || after.Records[0].Line != before.Records[0].Line {
		t.Errorf("the file held %v, and resumed to %v", before, after)
	}
}
