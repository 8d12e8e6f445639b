package cubic

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/model"
)

func texts(points []matrix.Vector) []string {
	return slices.Sorted(slices.Values(seq.Map(points, func(v matrix.Vector) string { return fmt.Sprint(v) })))
}

// everyTriple is the naive search, for small coefficients.
func everyTriple(c *Cubic, bound int64) (points []matrix.Vector) {
	f := smallForm(seq.Map(Coeffs(c.Form), func(a nf.Elem) int64 { return a.Num().Int64() }))
	for x := range bound + 1 {
		for y := -bound; y <= bound; y++ {
			for z := -bound; z <= bound; z++ {
				if v := (triple{x, y, z}); f.at(v) == 0 && slices.Compare(v[:], []int64{0, 0, 0}) > 0 && zmat.Content(v.integers()).IsOne() {
					points = append(points, zmat.Elems(v.integers()))
				}
			}
		}
	}
	return points
}

func TestPointsAgainstEveryTriple(t *testing.T) {
	random := arith.NewRandom(5)
	for i := range 80 {
		c, bound := randomCubic(random, 1+i%3, i%2 == 0), 1+random.IntN(70)
		if got, want := texts(Must(c.FindPoints(t.Context(), arith.Int(bound), false))), texts(everyTriple(c, int64(bound))); !slices.Equal(got, want) {
			t.Errorf("%s up to %d: got %v, want %v", c, bound, got, want)
		}
	}
}

// The points of 389a1 are the combinations of two generators, and those of small height are known.
func TestPointsAgainstTheGroupLaw(t *testing.T) {
	const bound = 300_000
	e := Must(ec.FromInts(0, 1, 1, -2, 0))
	p, q := Must(e.Point(nf.Int(0), nf.Int(0))), Must(e.Point(nf.Int(1), nf.Int(0)))
	change := randomUnimodular(arith.NewRandom(1), 3)
	back, _, _ := change.Matrix.Inverse(t.Context())
	var want []matrix.Vector
	for i := range 21 * 21 {
		v := model.Normalise(back.Apply(projective(e.Add(e.Mul(i%21-10, p), e.Mul(i/21-10, q)))))
		if !slices.ContainsFunc(v, func(a nf.Elem) bool { return a.Num().CmpAbs(arith.Int(bound)) > 0 }) {
			want = append(want, v)
		}
	}
	c := Must(Must(fromInts(-1, 0, -1, 0, 0, 2, 0, 1, 1, 0)).Transform(change))
	if got := Must(c.FindPoints(t.Context(), arith.Int(bound), false)); !slices.Equal(texts(got), texts(want)) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFirstPoint(t *testing.T) {
	// Dudeney's two rational cubes with sum 17.
	point := Must(Must(fromInts(1, 0, 0, 0, 0, 0, 1, 0, 0, -17)).FindPoints(t.Context(), arith.Int(200_000), false))
	if !slices.Contains(texts(point), "[104940 11663 40831]") {
		t.Errorf("got %v", point)
	}
	for _, p := range published {
		bound := 5000
		if p.hasPoint {
			bound = 1_000_000_000
		}
		if point := Must(p.cubic.FindPoints(t.Context(), arith.Int(bound), true)); (len(point) == 1) != p.hasPoint {
			t.Errorf("%s: got %v", p.cubic, point)
		}
	}
}

func TestPointsWhenEverySmallPrimeIsBad(t *testing.T) {
	d := nf.Int(1)
	for p := range arith.SmallPrimes {
		if d = d.Times(p); p > 1000 {
			break
		}
	}
	withLast := func(a nf.Elem) *Cubic {
		return Must(New(poly.Form(Vars, 3, append(seq.Map([]int{1, 0, 0, 0, 0, 0, 1, 0, 0}, nf.Int), a))))
	}
	if got := Must(withLast(d).FindPoints(t.Context(), arith.Int(10_000), false)); fmt.Sprint(got) != "[[1 -1 0]]" {
		t.Errorf("got %v", got)
	}
	if _, err := withLast(d.Square()).FindPoints(t.Context(), arith.Int(10_000), false); !fault.Is(err, fault.Limit) {
		t.Errorf("got %v", err)
	}
}

func TestPointsStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := published[0].cubic.FindPoints(ctx, arith.Int(1_000_000_000), false); err == nil {
		t.Error("no error")
	}
}

func BenchmarkPoints(b *testing.B) {
	b.Run("every triple to 300", func(b *testing.B) {
		for b.Loop() {
			everyTriple(published[0].cubic, 300)
		}
	})
	for _, bound := range []int{300, 10_000, 1_000_000} {
		b.Run(fmt.Sprint("lattices to ", bound), func(b *testing.B) {
			for b.Loop() {
				Must(published[0].cubic.FindPoints(b.Context(), arith.Int(bound), false))
			}
		})
	}
}
