package conic

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/fixture"
	"desc/internal/numbers/geometry"
)

func diagonal(t *testing.T, k *nf.Field, a, b, c nf.Elem) Conic {
	zero, known := nf.Int(0), new(arith.Primes)
	form := Conic{Order: fixture.Must(k.MaximalOrder(t.Context(), known)), Primes: known,
		Gram: matrix.New(matrix.Vector{a, zero, zero}, matrix.Vector{zero, b, zero}, matrix.Vector{zero, zero, c})}
	form.Lattice = geometry.Integers(form.Order, 3)
	return form
}

// Each conic is made to have a point. With the larger size that is not short, and a norm equation finds one.
func TestParametrisationsLieOnTheConic(t *testing.T) {
	random := arith.NewRandom(1)
	for _, k := range fixture.AwkwardFields()[:6] {
		for _, size := range []int{1, 300} {
			a, x, y := k.Gen().Add(nf.Int(3)), fixture.RandomElement(random, k, size), nf.Int(size)
			c := diagonal(t, k, nf.Int(1), a, x.Square().Add(a.Mul(y.Square())).Neg())
			quadratics := fixture.Must(c.Parametrise(t.Context(), fixture.Must(c.Point(t.Context()))))
			points := seq.Map(nf.Ints(0, 1, 2), func(u nf.Elem) matrix.Vector {
				return seq.Map(quadratics, func(f nf.Poly) nf.Elem { return f.Eval(u) })
			})
			for _, p := range points {
				if !c.pair(p, p).IsZero() || len(geometry.Independent(points, 3)) != 3 {
					t.Errorf("%v does not parametrise %v", quadratics, c.Gram.Rows())
				}
			}
		}
	}
}

// A sum of three squares has no zero at a real place, nor over Q_2. In Q(sqrt -7) the prime 2 splits.
func TestASumOfThreeSquaresHasNoPoint(t *testing.T) {
	for _, modulus := range []string{"a^2-2", "a^2+7"} {
		one := nf.Int(1)
		if p, err := diagonal(t, fixture.FieldOfA(modulus), one, one, one).Point(t.Context()); !fault.Is(err, fault.Insoluble) {
			t.Errorf("where %s = 0: %v, %v", modulus, p, err)
		}
	}
}
