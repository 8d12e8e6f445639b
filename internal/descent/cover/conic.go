package cover

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/descent/cohom"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// Tangent is the linear form X x + Z z + W w, with coprime integer coefficients, of a rational tangent
// to the conic d w^2 = x^2 + a xz + b z^2.
//
// For a 2-isogeny onto y^2 = x(x^2 + ax + b), the covering of the class D = d is the double cover of
// this conic on which xz/d is a square. The tangent over z has twice a divisor there, whose sum
// generates the kernel: it is a pushout function.
type Tangent struct{ D, X, Z, W nf.Elem }

var tangentSlot lazy.Slot[Tangent]

// TangentOf returns a tangent for a class of a 2-isogeny. It factors only the representative. If the
// conic has no rational point, the error is of kind Insoluble.
func TangentOf(ctx context.Context, c cohom.Class) (Tangent, error) {
	return tangentSlot.Get(c.Memo, func() (Tangent, error) {
		e := c.Group.Normal().To
		d, _, err := e.Primes.PowerFree(ctx, c.Rep().Rat(), 2)
		if err != nil {
			return Tangent{}, err
		}
		a, b, two, zero := e.A2.Num(), e.A4.Num(), arith.Int(2), new(big.Int)
		gram := pari.Matrix{{two, a, zero}, {a, arith.Mul(two, b), zero}, {zero, zero, arith.Mul(arith.Int(-2), d)}}
		point, place, err := pari.Conic{Gram: gram, Primes: e.Primes.Known()}.Point(ctx)
		if err != nil {
			return Tangent{}, err
		}
		if point == nil {
			return Tangent{}, fault.New(fault.Insoluble, "the conic of the class %s has no point over %s", d, local.Numbered(place).Completion())
		}
		at := nf.Each(point, nf.Big)
		line := nf.Each(gram, func(row []*big.Int) nf.Elem { return matrix.Dot(nf.Each(row, nf.Big), at) })
		if !matrix.Dot(line, at).IsZero() {
			return Tangent{}, fault.New(fault.Internal, "%v is not on the conic %v", point, gram)
		}
		content := nf.Content(line...)
		return Tangent{nf.Big(d), line[0].Div(content), line[1].Div(content), line[2].Div(content)}, nil
	})
}

// pushoutForm returns the tangent as a form of weight 2 on the covering y^2 = r x^4 + a x^2 z^2 + (b/r) z^4,
// where r is the representative of the class.
func (doubleCover) pushoutForm(ctx context.Context, c cohom.Class, _ bool) (poly.Poly, error) {
	t, err := TangentOf(ctx, c)
	if err != nil {
		return poly.Poly{}, err
	}
	root, _, err := nf.Q.Root(ctx, c.Rep().Div(t.D), 2)
	x, y, z := poly.Var("x"), poly.Var("y"), poly.Var("z")
	return poly.Sum(x.Pow(2).Scale(t.X.Mul(c.Rep())), z.Pow(2).Scale(t.Z), y.Scale(t.W.Mul(root))).Primitive(), err
}
