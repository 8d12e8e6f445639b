package qform

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

// Order is a quadratic order inside a given field. The ideal with basis (alpha, beta) goes with the
// form N(x alpha - y beta), made primitive, where beta/alpha has a positive coefficient of sqrt(D)
// after it is multiplied by N(alpha). So (A, B, C) with A > 0 goes with [A, (-B + sqrt(D))/2].
type Order struct {
	D    *big.Int
	Root nf.Elem // sqrt(D): a positive multiple of the field's generator less its conjugate
}

// NewOrder returns the order of discriminant d in k.
func NewOrder(ctx context.Context, k *nf.Field, d *big.Int) (Order, error) {
	if err := CheckDiscriminant(d); err != nil {
		return Order{}, err
	}
	if k.Dim() != 2 || k.Base() != nf.Q {
		return Order{}, fault.New(fault.Value, "%s is not a quadratic extension of Q", k)
	}
	different := k.Gen().Sub(k.Gen().Conj())
	scale, err := arith.Root(ctx, nf.Big(d).Div(different.Square()).Lowest().Rat(), 2)
	if err != nil {
		return Order{}, err
	} else if scale == nil {
		return Order{}, fault.New(fault.Value, "%s holds no square root of %s", k, arith.Abbreviate(d))
	}
	return Order{d, different.Mul(nf.Rat(scale))}, nil
}

// Gen returns sqrt(D)/2 or (1 + sqrt(D))/2, which with 1 is a basis of the order.
func (o Order) Gen() nf.Elem { return o.Root.Add(nf.Int(arith.Residue(o.D, 2))).Over(2) }

// Ideal returns a basis of an integral ideal in the narrow class of f. Where A < 0 the basis above
// has the wrong orientation, and multiplying by sqrt(D) mends it.
func (o Order) Ideal(f Form) []nf.Elem {
	alpha, beta := nf.Big(f.A), o.Root.Sub(nf.Big(f.B)).Over(2)
	if f.A.Sign() < 0 {
		return []nf.Elem{alpha.Mul(o.Root), beta.Mul(o.Root)}
	}
	return []nf.Elem{alpha, beta}
}

// FormOf returns the form of the fractional ideal that the elements generate, which must be invertible.
func (o Order) FormOf(generators ...nf.Elem) (Form, error) {
	var span []nf.Elem
	for _, g := range generators {
		if err := checkSize(g.Bits()); err != nil {
			return Form{}, err
		}
		span = append(span, g.In(o.Root.Field()), g.Mul(o.Gen()))
	}
	// Euclid's algorithm on the second coordinates leaves the Hermite basis a, b + c t.
	den := nf.Big(nf.Denominator(span...))
	a, b, c := new(big.Int), new(big.Int), new(big.Int)
	for _, x := range span {
		coordinates, _ := x.Mul(den).Ints()
		rational := coordinates[0]
		if coordinates[1].Sign() != 0 {
			var u, v big.Int
			e := new(big.Int).GCD(&u, &v, c, coordinates[1])
			rational = arith.Quo(arith.Sub(arith.Mul(b, coordinates[1]), arith.Mul(c, coordinates[0])), e)
			b, c = arith.Add(arith.Mul(&u, b), arith.Mul(&v, coordinates[0])), e
		}
		a = arith.GCD(a, rational)
	}
	if a.Sign() == 0 {
		return Form{}, fault.New(fault.Value, "the zero ideal has no form")
	}
	tau := o.Root.Field().FromInts([]*big.Int{arith.Mod(b, a), c}, a)
	coeffs := []nf.Elem{nf.Int(1), tau.Trace().Neg(), tau.Norm()}
	content := nf.Content(coeffs...)
	f := Form{coeffs[0].Div(content).Num(), coeffs[1].Div(content).Num(), coeffs[2].Div(content).Num()}
	if f.Disc().Cmp(o.D) != 0 {
		return Form{}, fault.New(fault.Value, "the ideal is not invertible: it belongs to the order of discriminant %s", arith.Abbreviate(f.Disc()))
	}
	return f, nil
}
