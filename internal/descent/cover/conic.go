package cover

import (
	"context"
	"fmt"
	"math/big"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/numbers/conic"
)

// Tangent is the linear form X x + Z z + W w, with coprime integer coefficients, of a rational tangent
// to the conic d w^2 = x^2 + a xz + b z^2.
//
// For a 2-isogeny onto y^2 = x(x^2 + ax + b), the covering of the class D = d is the double cover of
// this conic on which xz/d is a square. The tangent over z has twice a divisor there, whose sum
// generates the kernel: it is a pushout function.
type Tangent struct{ D, X, Z, W nf.Elem }

// ConicOf returns that conic for the curve y^2 = x(x^2 + ax + b), given 2 and the primes of d and of the discriminant.
func ConicOf(e *ec.Curve, d nf.Elem, primes []*big.Int) conic.Conic {
	two, zero := nf.Int(2), nf.Int(0)
	return conic.OverQ([][]nf.Elem{{two, e.A2, zero}, {e.A2, e.A4.Times(2), zero}, {zero, zero, d.Times(-2)}}, primes)
}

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
		form := ConicOf(e, nf.Big(d), e.Primes.Known())
		point, err := form.Point(ctx)
		if err != nil {
			return Tangent{}, fmt.Errorf("the class %s has no tangent: %w", d, err)
		}
		line := form.Gram.Apply(point)
		content := nf.Content(line...)
		return Tangent{nf.Big(d), line[0].Div(content), line[1].Div(content), line[2].Div(content)}, nil
	})
}

// tangentForm returns the tangent as a form of weight 2 on the covering y^2 = r x^4 + a x^2 z^2 + (b/r) z^4,
// where r is the representative of the class.
func tangentForm(ctx context.Context, c cohom.Class) (poly.Poly, error) {
	t, err := TangentOf(ctx, c)
	if err != nil {
		return poly.Poly{}, err
	}
	root, _, err := nf.Q.Root(ctx, c.Rep().Div(t.D), 2)
	x, y, z := poly.Var("x"), poly.Var("y"), poly.Var("z")
	return poly.Sum(x.Pow(2).Scale(t.X.Mul(c.Rep())), z.Pow(2).Scale(t.Z), y.Scale(t.W.Mul(root))).Primitive(), err
}
