package mazurtate

import (
	"fmt"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/numbers/qform"
)

const seguinCurve = "[0,0,-1,-1,0]"

// seguinPoints returns the thesis's g0 and g1.
func seguinPoints(d0 int) []ec.Point {
	c := map[int][6]int{12: {0, 1, 2, 3, -1, 4}, 33: {5, 2, 1, 17, 7, 1}, 44: {193, 33, 361, 4089, -165, 6859}}[d0]
	k := standardField(arith.Int(d0))
	return []ec.Point{
		{X: k.FromCoeffs(nf.Frac(c[0], c[2]), nf.Frac(c[1], c[2])), Y: k.FromCoeffs(nf.Frac(c[3], c[5]), nf.Frac(c[4], c[5]))},
		{X: nf.Int(0), Y: nf.Int(1)},
	}
}

// The bases and the off-diagonal pairings are those of Seguin's Tables 2 to 4, read in the wide group, and the leading
// terms those of Table 1. The cokernels, the other pairings and the third leading term are from a separate computation.
func TestTablesOfSeguin(t *testing.T) {
	ctx, e := t.Context(), fixture.Curve(t, seguinCurve)
	for _, row := range []struct {
		d0, f      int
		generators [][3]int
		want       string
	}{
		{12, 607, [][3]int{{-1034, 2066, 37}, {3, 2100, -949}}, "[38 2] [[64 160] [0 640]] 40960 9 [[30 21] [23 0]] 8*(s1 - 1)"},
		{12, 2131, [][3]int{{-3351, 6042, 1342}, {2, 7382, -1}}, "[164 2] [[86 885] [0 1100]] 94600 48 [[40 16] [108 0]] 128*(s1 - 1)"},
		{12, 3691, [][3]int{{3489, 8136, -6971}, {3, 12780, -12781}}, "[284 2] [[946 335] [0 1800]] 1702800 8 [[142 0] [0 0]] 0"},
		{33, 151, [][3]int{{-2, 867, 93}, {62, 867, -3}}, "[38 2] [[28 2] [0 68]] 1904 12 [[5 8] [10 0]] 26*(s1 - 1)"},
		{44, 199, [][3]int{{-10, 1318, 133}, {11, 1320, -1}}, "[50 2] [[202 93] [0 99]] 19998 2 [[46 46] [8 0]] 18*(s1 - 1)"},
		{44, 379, [][3]int{{-659, 1460, 1589}, {11, 2508, -685}}, "[76 2] [[395 28] [0 73]] 28835 5 [[68 68] [40 0]] 68*(s1 - 1)"},
	} {
		generators := seq.Map(row.generators, func(c [3]int) qform.Form {
			return fixture.Must(qform.New(arith.Int(c[0]), arith.Int(c[1]), arith.Int(c[2])))
		})
		d := fixture.Must(New(ctx, e, arith.Int(row.d0), arith.Int(row.f), Options{seguinPoints(row.d0), generators}))
		leading, _, err := fixture.Must(d.Theta(ctx)).Term(ctx, 1)
		matrix := seq.Map(d.Matrix, func(r []qform.Form) []int { return seq.Map(r, d.Wide.Index) })
		if got := fmt.Sprint(d.Narrow.Invariants, d.Kernel, d.Index, d.Cokernel, matrix, leading); err != nil || got != row.want {
			t.Errorf("%d*%d^2: got %s, %v; want %s", row.d0, row.f, got, err, row.want)
		}
		// The regulator does not depend on the basis.
		own := fixture.Must(New(ctx, e, arith.Int(row.d0), arith.Int(row.f), Options{Generators: generators}))
		if !own.Regulator.Equal(d.Regulator) || own.Index != d.Index || len(own.Assumes) > 0 {
			t.Errorf("%d*%d^2: the basis %v gives %s and index %d, assuming %v", row.d0, row.f, own.Basis, own.Regulator, own.Index, own.Assumes)
		}
	}
}

func TestHypotheses(t *testing.T) {
	e := fixture.Curve(t, seguinCurve)
	g := seguinPoints(12)
	for _, c := range []struct {
		curve  string
		d0, f  int
		points []ec.Point
		want   string
	}{
		{seguinCurve, 12, 1, nil, "odd prime"},
		{seguinCurve, 33, 2, nil, "odd prime"},
		{seguinCurve, 12, 35, nil, "odd prime"},
		{seguinCurve, 5, 7, nil, "Heegner hypothesis"},
		{"[1,-1,0,-1,1]", 33, 7, nil, "conductor must be odd"},
		{"[0,-1,1,-10,-20]", 5, 7, nil, "torsion free"},
		{"[0,-1,1,-7820,-263580]", 12, 7, nil, "E(Q) has rank 0"},
		{"[0,1,1,-2,0]", 5, 7, nil, "r+ = r-"},
		{seguinCurve, 12, 7, g[:1], "rank 2, but 1 points"},
		{seguinCurve, 12, 7, []ec.Point{g[0], e.Mul(-3, g[1])}, "index 3"}, // the pair of Example 2.1
		{seguinCurve, 12, 7, []ec.Point{g[0], e.Mul(2, g[0])}, "dependent"},
		{seguinCurve, 44, 7, g, "no square root of 44"},
	} {
		_, err := New(t.Context(), fixture.Curve(t, c.curve), arith.Int(c.d0), arith.Int(c.f), Options{Points: c.points})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v: got %v", c, err)
		}
	}
}
