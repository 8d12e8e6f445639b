package composite

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/curve/mordell"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/latticesearch"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
)

func elems(n ...int) []nf.Elem { return seq.Map(n, nf.Int) }

func cubicOf(coeffs ...nf.Elem) *cubic.Covering {
	return Must(cubic.New(poly.Form(cubic.Vars, 3, coeffs))).Over(nil)
}

// coveringsOf7823 returns the three coverings of the generator of y^2 = x^3 + 7823.
func coveringsOf7823(t testing.TB) []*Covering {
	c2 := Must(quartic.New(nf.Ints(41, -16, -6, 112, -11), new(arith.Primes)))
	c3 := cubicOf(elems(1, 1, -4, 0, -8, 8, 1, -5, -7, 1)...)
	c4 := Must(quadrics.New(elems(1, 1, 1, 0, -1, 0, -1, 1, 2, 2), elems(0, 1, 1, 2, 0, 1, 2, 2, -1, 0)))
	return append(Must(Twelve(t.Context(), c3, c4.Over(c4.Jacobian()))), Must(Six(t.Context(), c2, c3)))
}

// The generator has height 77.6178. Stoll found it by 4-descent.
func TestTheGeneratorOf7823(t *testing.T) {
	ctx, found := t.Context(), 0
	for _, c := range coveringsOf7823(t) {
		if n := c.Degree(); Must(zmat.Rank(ctx, c.equations)) != n*(n-3)/2 {
			t.Errorf("%s has too few quadrics", c)
		}
		for _, p := range Must(c.FindPoints(ctx, arith.Int(1000), true)) {
			e, image := Must(c.Target(ctx)), Must(c.Image(ctx, p))
			height, _ := Must(mordell.HeightMatrix(ctx, e, []ec.Point{image}, 64))[0][0].Float64()
			if found++; math.Abs(height-77.6178) > 1e-3 || e.String() != "y^2 = x^3 + 7823" {
				t.Errorf("%v on %s gives the height %g on %s", p, c, height, e)
			}
			below, lowerTarget := Must(c.Lower.Image(ctx, Must(c.OnLower(ctx, p)))), Must(c.Lower.Target(ctx))
			if iso, _, _ := lowerTarget.IsomorphismTo(ctx, e); !iso.Apply(below).X.Equal(image.X) {
				t.Errorf("the two ways down from %v give %s and %s", p, below, image)
			}
		}
	}
	if found != 2 { // the other 12-covering belongs to 5 times the generator
		t.Errorf("found %d points", found)
	}
}

// trivialCoverings returns a Weierstrass curve itself, embedded with degrees 6 and 12.
func trivialCoverings(t *testing.T, e *ec.Curve, scale nf.Elem) []*Covering {
	zero, one := nf.Int(0), nf.Int(1)
	c2 := Must(quartic.New(e.Cubic().Scale(scale.Square()), e.Primes))
	c3 := cubicOf(one.Neg(), zero, e.A2.Neg(), zero, e.A1, e.A4.Neg(), zero, one, e.A3, e.A6.Neg())
	// The coordinates are 1, x, y and x^2.
	c4 := Must(quadrics.New(seq.Map(elems(0, 0, 0, 1, -1, 0, 0, 0, 0, 0), scale.Mul),
		[]nf.Elem{e.A6.Neg(), e.A4.Neg(), e.A3, e.A2.Neg(), zero, e.A1, one.Neg(), one, zero, zero}))
	return append(Must(Twelve(t.Context(), c3, c4.Over(e))), Must(Six(t.Context(), c2, c3)))
}

// pointsMod works from the definition, and the equations from the covariants.
func TestTheEquationsHoldAtEveryPointModuloPrimes(t *testing.T) {
	random := arith.NewRandom(1)
	coverings := coveringsOf7823(t)
	for range 4 {
		a := seq.Map(make([]int, 5), func(int) nf.Elem { return nf.Int(random.IntN(2001) - 1000) })
		coverings = append(coverings, trivialCoverings(t, Must(ec.New([5]nf.Elem(a))), nf.Frac(1+random.IntN(5), 1+random.IntN(5)))...)
	}
	for _, c := range coverings {
		forms := c.Quadrics()
		for _, p := range []fp.Field{11, 13, 101} {
			points, ok := c.pointsMod(p)
			if c.Disc().Valuation(arith.Int(int(p))) != 0 {
				continue
			}
			trace := Must(c.Jacobian().Pari().Traces(t.Context(), []*big.Int{arith.Int(int(p))}))[0]
			slices.SortFunc(points, slices.Compare)
			if !ok || len(slices.CompactFunc(points, slices.Equal)) != int(p)+1-int(trace.Int64()) {
				t.Fatalf("%s has %d points modulo %d", c, len(points), p)
			}
			for _, f := range forms {
				r := reduce(p, f, c.Vars)
				if slices.ContainsFunc(points, func(v fp.Vector) bool { return r.coefficient(p, fp.Matrix{v}, 0) != 0 }) {
					t.Fatalf("%s does not vanish on %s modulo %d", f, c, p)
				}
			}
		}
	}
}

// On a trivial n-covering of 37a1 the points are the multiples kP of the generator, and they map to nkP. So a
// complete search finds an unbroken range of k, although the small points crowd its lattices.
func TestASearchFindsEveryMultiple(t *testing.T) {
	ctx, e := t.Context(), Must(ec.FromInts(0, 0, 1, -1, 0))
	generator := Must(e.Point(nf.Int(0), nf.Int(0)))
	for _, c := range trivialCoverings(t, e, nf.Int(1))[1:] {
		bound := arith.Pow(arith.Int(10), c.Degree()+1)
		points := Must(c.FindPoints(ctx, bound, false))
		images := seq.Map(points, func(p model.Point) ec.Point { return Must(c.Image(ctx, p)) })
		// The coordinates of kP have a logarithm near n k^2 h/2, with h = 0.0511.
		sure := int(math.Sqrt((arith.LogAbs(bound) - 4) / (0.0511 / 2 * float64(c.Degree()))))
		for k := -sure; k <= sure; k++ {
			if !slices.ContainsFunc(images, e.Mul(c.Degree()*k, generator).Equal) {
				t.Errorf("in degree %d, the point %d is not among %d", c.Degree(), k, len(points))
			}
		}
	}
}

func TestCoveringsOfDifferentCurvesAreRefused(t *testing.T) {
	c2 := Must(quartic.New(nf.Ints(1, 0, 0, 0, 3), new(arith.Primes)))
	if _, err := Six(t.Context(), c2, cubicOf(elems(3, 0, 0, 0, 0, 0, 4, 0, 0, 5)...)); !fault.Is(err, fault.Value) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkCoverings(b *testing.B) {
	for b.Loop() {
		coveringsOf7823(b)
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, size := range [][2]int{{6, 6}, {6, 12}, {12, 8}, {12, 14}, {12, 22}} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			radius := math.Pow10(size[1])
			for b.Loop() {
				c := coveringsOf7823(b)[map[int]int{6: 2, 12: 0}[size[0]]]
				Must(c.Search.InEllipsoid(b.Context(), slices.Repeat([]float64{radius}, size[0])))
			}
			b.ReportMetric(1e9*latticesearch.Seconds(size[0], radius), "predicted-ns")
		})
	}
}
