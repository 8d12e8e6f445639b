package fourdescent

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/model/quadrics"
)

func everyCovering(t *testing.T, d *Descent) []*quadrics.Covering {
	return zmat.Build(d.Count, func(i int) *quadrics.Covering { return Must(d.Covering(t.Context(), i)) })
}

// The 4-Selmer groups follow from the ranks, torsion and orders of Sha in Cremona's tables. The count is half
// the number of their elements of order 4, and those of order 2 that lie above a point of order 2. Each fibre checks its own size when it is made.
func TestTheNumberOfCoverings(t *testing.T) {
	for text, want := range map[string]int{
		"[0,0,1,-1,0]":                   1,  // 37a1: Z/4
		"[0,1,1,-2,0]":                   6,  // 389a1: (Z/4)^2
		"[0,-1,1,-929,-10595]":           0,  // 571a1: (Z/2)^2
		"[0,0,1,-406957,-99924251]":      6,  // 1309a1: (Z/4)^2, all in Sha
		"[0,0,0,-25,0]":                  10, // Z/4 x (Z/2)^2
		"[1,1,1,0,0]":                    1,  // 15a8: Z/4, from the torsion
		"[1,1,1,-14346720,-20921901465]": 16, // 1230f7: Z/2 x (Z/4)^2, inside Sha = (Z/8)^2
	} {
		if got := len(everyCovering(t, Must(Of(t.Context(), Curve(t, text), nil)))); got != want {
			t.Errorf("%s has %d coverings, not %d", text, got, want)
		}
	}
}

// On a curve of rank 3, the points P and Q leave one covering, whichever sublattice of index a power of 2 is
// given. Its points must then generate the rest.
func TestKnownPointsLeaveTheCoveringOfTheOther(t *testing.T) {
	ctx, e := t.Context(), Curve(t, "[0,0,1,-7,6]")
	at := func(x, y int) ec.Point { return Must(e.Point(nf.Int(x), nf.Int(y))) }
	p, q := at(1, 0), at(2, 0)
	for _, known := range [][]ec.Point{{p, q}, {e.Add(p, q), e.Add(p, e.Neg(q))}, {e.Mul(4, q), {}, e.Mul(3, p), e.Mul(6, p)}} {
		all := everyCovering(t, Must(Of(ctx, e, known)))
		if len(all) != 1 {
			t.Fatalf("%v leave %d coverings", known, len(all))
		}
		r := Must(all[0].Image(ctx, Must(all[0].FindPoints(ctx, arith.Int(100), true))[0]))
		if n := Must(Of(ctx, e, []ec.Point{p, q, r})).Count; n != 0 {
			t.Errorf("with %s, %d coverings are left", r, n)
		}
	}
}

// With one of three generators known, the coverings above one quartic must fall in different classes: the
// points found on two of them do not differ by 2P + 4E(Q).
func TestTheQuotientIsByTheKnownPoint(t *testing.T) {
	ctx, e := t.Context(), Curve(t, "[0,0,1,-7,6]")
	for _, x := range [][2]int{{1, 0}, {2, 0}, {0, 2}} {
		p := Must(e.Point(nf.Int(x[0]), nf.Int(x[1])))
		images := seq.Map(everyCovering(t, Must(Of(ctx, e, []ec.Point{p}))), func(c *quadrics.Covering) ec.Point {
			return Must(c.Image(ctx, Must(c.FindPoints(ctx, arith.Int(1000), true))[0]))
		})
		if len(images) != 6 {
			t.Fatalf("%s leaves %d coverings", p, len(images))
		}
		for i, r := range images {
			for _, s := range images[:i] {
				for k := range 8 {
					difference := e.Add(e.Add(r, e.Mul(1-2*(k/4), s)), e.Mul(k%4, p))
					if difference.IsZero() || Must(e.Pari().Divide(ctx, ec.PariPoint(difference), 4)) != nil {
						t.Errorf("%s and %s are one class modulo %s", r, s, p)
					}
				}
			}
		}
	}
}
