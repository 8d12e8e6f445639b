package rank

import (
	"slices"
	"testing"

	. "desc/internal/curve/fixture"
)

// The 2-descent leaves 6 on each curve of this class, and a 3-descent is far out of reach. All six dimensions
// are paired both ways, and the torsion is checked to lie in the kernel.
func TestElementsOfOrderFourComeOffTheBound(t *testing.T) {
	r := Must(Of(t.Context(), Curve(t, "[0,0,0,-552218614089162432838177644036,0]"), Options{NoSearch: true, Effort: 1}))
	if r.Upper > 2 || !slices.ContainsFunc(r.Steps, func(s Step) bool { return s.Needed && s.Method == "4-Selmer pairing" }) {
		t.Errorf("%s", r)
	}
}

func TestWithoutASearchALongShotIsSkipped(t *testing.T) {
	r := Must(Of(t.Context(), Curve(t, "[0,-5,0,-496105,-880283]"), Options{NoSearch: true}))
	if r.Upper != 2 || !slices.ContainsFunc(r.Steps, func(s Step) bool { return s.Method == "4-Selmer pairing" && s.Status == Skipped && s.Effort > 0 }) {
		t.Errorf("%s", r)
	}
}
