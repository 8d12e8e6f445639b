package mordell

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/pari"
)

func combination(e *ec.Curve, basis []ec.Point, row []int) (sum ec.Point) {
	for i, n := range row {
		sum = e.Add(sum, e.Mul(n, basis[i]))
	}
	return sum
}

// The regulator of 389a1 is 0.15246..., so that of 13P and 11Q is 143^2 times as much.
func TestMultiplesOfGeneratorsStayIndependent(t *testing.T) {
	e := fixture.Curve(t, "[0,1,1,-2,0]")
	basis := pointsOf(e, [][2]int{{0, 0}, {1, 0}})
	points := []ec.Point{e.Mul(13, basis[0]), e.Mul(11, basis[1])}
	if got := fixture.Must(Regulator(t.Context(), e, points, 64)); !near(got, 143*143*0.152460177943144) {
		t.Errorf("the regulator is %v", got)
	}
	if l := fixture.Must(Saturate(t.Context(), e, points, DefaultBound)); len(l.Basis) != 2 {
		t.Errorf("the saturation is %v", l)
	}
}

// Rows of an integer matrix give a sublattice of a known basis. Its rank is that of the matrix, and its
// regulator is the basis's times the square of the index.
func TestRandomSublattices(t *testing.T) {
	random, ctx := arith.NewRandom(14), t.Context()
	for round := range 90 {
		c := tabulated[round%len(tabulated)]
		e, r := fixture.Curve(t, c.curve), len(c.generators)
		basis, torsion := pointsOf(e, c.generators), fixture.Must(e.Torsion(ctx)).Points
		var rows pari.Matrix
		var points, want []ec.Point
		for range 1 + random.IntN(r+2) {
			row, scale := make([]int, r), []int{1, 1, 2, 11, 13, 17}[random.IntN(6)]
			for i := range row {
				row[i] = scale * (random.IntN(5) - 2)
			}
			rows = append(rows, seq.Map(row, arith.Int))
			points = append(points, e.Add(combination(e, basis, row), torsion[random.IntN(len(torsion))]))
			if fixture.Must(pari.Rank(ctx, rows)) > len(want) {
				want = append(want, points[len(points)-1])
			}
		}
		span, chosen, err := spanOf(ctx, e, points)
		if err != nil || !slices.EqualFunc(chosen, want, ec.Point.Equal) {
			t.Fatalf("%s, %v: %d points are independent, not %d; %v", c.label, rows, len(chosen), len(want), err)
		}
		if zero := fixture.Must(Regulator(ctx, e, points, 64)).Sign() == 0; zero != (len(want) < len(points)) {
			t.Errorf("%s, %v: the regulator is wrongly zero or not", c.label, rows)
		}
		if len(want) == r {
			invariants, _, _ := pari.Smith(ctx, rows)
			index, _ := nf.Product(seq.Map(invariants, nf.Big)...).Num().Float64()
			if got := fixture.Must(Regulator(ctx, e, span.basis, 64)); !near(got, index*index*c.regulator) {
				t.Errorf("%s, %v: the span has regulator %v", c.label, rows, got)
			}
			if got := fixture.Must(Regulator(ctx, e, fixture.Must(Saturate(ctx, e, points, DefaultBound)).Basis, 64)); !near(got, c.regulator) {
				t.Errorf("%s, %v: the saturation has regulator %v", c.label, rows, got)
			}
		}
	}
}

func TestARelationWithLargeCoefficients(t *testing.T) {
	e := fixture.Curve(t, "[0,0,1,-1,0]")
	p := pointsOf(e, [][2]int{{0, 0}})[0]
	span, _, err := spanOf(t.Context(), e, []ec.Point{e.Mul(11*13*3, p), e.Mul(431, p)})
	if err != nil || span.Rank() != 1 || !span.basis[0].X.IsZero() {
		t.Errorf("429 P and 431 P span %.100v, %v", span, err)
	}
}

// Scaling the coefficients by shared factors brings in every type of bad reduction.
func TestEstimatesAgreeWithLibpari(t *testing.T) {
	random, ctx := arith.NewRandom(2), t.Context()
	for range 400 {
		shared := []int{1, 2, 3, 5, 6, 35, 12}[random.IntN(7)]
		a := [5]nf.Elem{4: nf.Int(0)}
		for i := range 4 {
			a[i] = nf.Int(random.IntN(41) - 20).Mul(nf.Int(shared).Pow(random.IntN(2 + i))).Mul(nf.Int(10).Pow(random.IntN(8) / 7 * 6))
		}
		e, err := ec.New(a)
		if err != nil {
			continue
		}
		p := e.Mul(1+random.IntN(3), ec.Point{X: nf.Int(0), Y: nf.Int(0)})
		if want, _ := fixture.Must(HeightMatrix(ctx, e, []ec.Point{p}, 64))[0][0].Float64(); want > 0 {
			if got := fixture.Must(newEstimator(ctx, e)).height(p); math.Abs(got-want) > 1e-9 {
				t.Errorf("%s on %s has height %.12f, not %.12f", p, e, want, got)
			}
		}
	}
}

// The height is quadratic, also when two roots of the cubic agree to 27 digits.
func TestHeightsNearASingularCurve(t *testing.T) {
	e, p := fixture.Curve(t, "[665000000,385,-23275,315,0]"), ec.Point{X: nf.Int(0), Y: nf.Int(0)}
	gram := fixture.Must(HeightMatrix(t.Context(), e, []ec.Point{p, e.Mul(3, p)}, 64))
	ratio := new(big.Float).Quo(gram[1][1], gram[0][0])
	if off, _ := ratio.Sub(ratio, big.NewFloat(9)).Float64(); math.Abs(off) > 1e-17 {
		t.Errorf("the height of 3P is 9 + %g times that of P", off)
	}
}
