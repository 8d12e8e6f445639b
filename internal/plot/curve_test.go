package plot

import (
	"encoding/xml"
	"math"
	"testing"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
)

// withRoots returns y^2 - (x - a)(x - b)(x - c).
func withRoots(roots ...nf.Elem) poly.Poly {
	f := nf.Ints(1)
	for _, r := range roots {
		f = f.Mul(nf.Poly{r.Neg(), nf.Int(1)})
	}
	return poly.Var("y").Pow(2).Sub(poly.Univariate(f, "x"))
}

func TestBranchesLieOnTheCurveAndMissNoOval(t *testing.T) {
	for _, gap := range []nf.Elem{nf.Frac(1, 4), nf.Int(10).Pow(-60)} {
		count, b := 0, 0.25+(interval{nf.Int(0), nf.Int(1)}).position(gap)
		traced, err := branches(t.Context(), withRoots(nf.Frac(1, 4), nf.Frac(1, 4).Add(gap), nf.Frac(2, 3)))
		if err != nil {
			t.Fatal(err)
		}
		for _, branch := range traced {
			count += min(len(branch), 1)
			for _, p := range branch {
				if x, y := p[0], p[1]; math.Abs(math.Abs(y)-math.Sqrt(math.Abs((x-0.25)*(x-b)*(x-2.0/3)))) > 1e-3 {
					t.Fatalf("%v is not on the curve", p)
				}
			}
		}
		if count != 4 {
			t.Errorf("with an oval of width %s there are %d branches, not 4", gap, count)
		}
	}
}

func TestTextStaysTextAndHugePointsAreShown(t *testing.T) {
	const title = `</title><script>a & "b"</script>`
	huge, zero := nf.Int(10).Pow(400), nf.Int(0)
	svg, err := Curve{
		Equation: withRoots(huge.Neg(), zero, huge), Weierstrass: true, Title: title + "\x01", Points: [][2]nf.Elem{{huge, zero}, {huge.Neg(), zero}},
	}.SVG(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var page struct {
		Title   string     `xml:"title"`
		Scripts []string   `xml:"script"`
		Circles []struct{} `xml:"circle"`
	}
	if err := xml.Unmarshal([]byte(svg), &page); err != nil || page.Title != title+"\ufffd" || page.Scripts != nil || len(page.Circles) != 2 {
		t.Errorf("got %+v, %v", page, err)
	}
}
