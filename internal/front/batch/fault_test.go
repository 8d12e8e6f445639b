package batch

import (
	"slices"
	"strings"
	"testing"

	"desc/internal/pari"
)

// A segfault is caused early in the first curve, whose Sha keeps libpari busy. The curves after it must get their
// ranks, 2 and 3.
func TestABatchGoesOnAfterAFaultInLibpari(t *testing.T) {
	defer pari.FaultAfter(0)
	for n := 1; n <= 5; n++ {
		var printed, complaints []string
		b := &Batch{Jobs: 1, Format: JSON, Complain: func(err error) { complaints = append(complaints, err.Error()) }, Print: func(text string) error {
			printed = append(printed, text)
			return nil
		}}
		pari.FaultAfter(n)
		_, err := b.Run(t.Context(), nil, []string{"[0,-1,1,-929,-10595]", "[0,1,1,-2,0]", "[0,0,1,-7,6]"})
		text := strings.Join(slices.Concat(printed, complaints), "")
		for _, want := range []string{"libpari crashed", `"lower":2,"upper":2`, `"lower":3,"upper":3`} {
			if err != nil || !strings.Contains(text, want) {
				t.Errorf("after a fault in visit %d, %q is not in %s%v", n, want, text, err)
			}
		}
	}
}
