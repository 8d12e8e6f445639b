package sweep

import (
	"path/filepath"
	"slices"
	"testing"

	. "desc/internal/curve/fixture"
	"desc/internal/pari"
)

// A segfault in libpari may leave one curve undecided. It must not end the sweep, nor lose a survivor.
func TestASweepGoesOnAfterAFaultInLibpari(t *testing.T) {
	const plenty = 1 << 30
	defer pari.FaultAfter(0)
	run := func(faultAfter int) (records []Record, visits int) {
		w, path := newSweep("z9", Range{-8, 8}, Range{1, 3}, 1), filepath.Join(t.TempDir(), "out")
		w.Jobs = 1
		pari.FaultAfter(faultAfter)
		if counts := Must(w.Run(t.Context(), path)).Counts; counts.Total() != 17*3 {
			t.Fatalf("after a fault in visit %d the counts are %v", faultAfter, counts)
		}
		visits = faultAfter - pari.FaultAfter(0)
		return Must(Read(path)).Records, visits
	}
	survivors, visits := run(plenty)
	for _, n := range []int{visits / 2, visits * 2 / 3, visits * 3 / 4} {
		records, reached := run(n)
		for _, want := range survivors {
			if reached != n || !slices.ContainsFunc(records, func(r Record) bool { return r.S == want.S && r.T == want.T }) {
				t.Errorf("a fault in visit %d of %d lost %s", n, reached, want.Line)
			}
		}
	}
}
