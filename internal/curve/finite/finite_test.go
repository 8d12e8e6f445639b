package finite

import (
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/ff"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/fixture"
	"desc/internal/numbers/local"
)

// libpari's count and group are compared with a count of all pairs, made with our own field arithmetic.
func TestPointsAreAllThePairsOnTheCurve(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for _, q := range []int{2, 3, 4, 8, 9, 13, 25, 27} {
		k := fixture.Must(ff.New(ctx, arith.Int(q), "t"))
		all := make([]ff.Elem, q)
		for i := range all {
			all[i] = k.Of(fromPari([]*big.Int{arith.Int(i), arith.Quo(arith.Int(i), k.P), arith.Quo(arith.Int(i), arith.Mul(k.P, k.P))})...)
			if k.Degree() < 3 {
				all[i] = k.Of(fromPari([]*big.Int{arith.Int(i), arith.Quo(arith.Int(i), k.P)})[:k.Degree()]...)
			}
		}
		for range 6 {
			e, err := New(k, seq.Map(make([]int, 5), func(int) ff.Elem { return all[random.IntN(q)] }))
			if err != nil {
				continue
			}
			points, next := fixture.Must(e.Points(ctx)), 1
			for _, x := range all {
				for _, y := range all {
					if e.Contains(Point{X: x, Y: y, Affine: true}) {
						if !k.Equal(points[next].X, x) || !k.Equal(points[next].Y, y) {
							t.Fatalf("point %d of %s is %v, not (%v, %v)", next, e, points[next], x, y)
						}
						next++
					}
				}
			}
			p := points[len(points)-1]
			if !arith.Equals(fixture.Must(e.Count(ctx)), next) || len(points) != next || fixture.Must(e.Times(ctx, fixture.Must(e.Order(ctx, p)), p)).Affine {
				t.Errorf("%s has %d points, not %v", e, next, points)
			}
		}
	}
}

func TestOnlyPrimePowersAreSizes(t *testing.T) {
	for _, q := range []int{-4, 0, 1, 6, 36} {
		if _, err := ff.New(t.Context(), arith.Int(q), "t"); !fault.Is(err, fault.Value) {
			t.Errorf("a field with %d elements: %v", q, err)
		}
	}
}

func TestReductionIsAHomomorphismWithTheRightTrace(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	for _, k := range append(fixture.AwkwardFields(), nf.Q) {
		e, p := fixture.CurveWithPoint(random, k, 3)
		m := fixture.RandomModel(random, e)
		e, p = m.To, m.Apply(p)
		for _, v := range fixture.Must(local.Above(ctx, fixture.Must(e.Integers(ctx)), seq.Map([]int{2, 3, 5, 7, 11}, arith.Int)...)) {
			data := fixture.Must(e.LocalDataAt(ctx, v))
			reduced, images, err := Reduce(ctx, e, v, p, e.Mul(5, p))
			if data.Conductor > 0 && fault.Is(err, fault.Value) {
				continue
			}
			count := fixture.Must(fixture.Must(reduced, err).Count(ctx))
			if !reduced.Contains(images[0]) || reduced.Add(reduced.Mul(-5, images[0]), images[1]).Affine || !arith.Equals(arith.Sub(arith.Add(count, data.Trace), v.Norm()), 1) {
				t.Errorf("%s reduces at %s to %s, with %s points and the images %v", e, v, reduced, count, images)
			}
		}
	}
}
