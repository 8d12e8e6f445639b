package mazurtate

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/numbers/qform"
	"desc/internal/pari"
)

// place is a prime of K = Q(s), s^2 = D0, above an odd prime p that does not divide D0.
type place struct {
	field qform.Order // the maximal order
	p     *big.Int
	sign  int      // 0 if p is inert; otherwise which of the two square roots in Z_p is s
	root  *big.Int // and then s modulo p
}

func placesAbove(ctx context.Context, field qform.Order, p *big.Int) ([]place, error) {
	root, err := pari.PadicSqrt(ctx, field.D, p, leastDigits)
	if root == nil {
		return []place{{field, p, 0, nil}}, err
	}
	r := arith.Mod(root, p)
	return []place{{field, p, 1, r}, {field, p, -1, arith.Neg(r)}}, nil
}

const leastDigits = 3

// leading returns rationals a and b such that x/(a + bs) is 1 modulo the place, with b = 0 if p splits.
func (v place) leading(ctx context.Context, x nf.Elem) (a, b nf.Elem, err error) {
	x = x.In(v.field.Root.Field())
	a = x.Trace().Over(2)
	b = x.Sub(a).Div(v.field.Root).Lowest()
	if v.sign == 0 || b.IsZero() {
		return a, b, nil
	}
	// The valuation here of x/content is at most that of its norm.
	digits := x.Div(nf.Content(a, b)).Norm().Valuation(v.p) + leastDigits
	root, err := pari.PadicSqrt(ctx, v.field.D, v.p, digits)
	if err != nil {
		return a, b, err
	}
	return a.Add(b.Mul(nf.Big(root)).Times(v.sign)), nf.Int(0), nil
}

// valuation returns the valuation of x, and a huge one for 0.
func (v place) valuation(ctx context.Context, x nf.Elem) (int, error) {
	a, b, err := v.leading(ctx, x)
	if err != nil || x.IsZero() {
		return math.MaxInt32, err
	}
	return nf.Content(a, b).Valuation(v.p), nil
}

// ideal returns generators of the prime ideal of a split place.
func (v place) ideal() []nf.Elem { return []nf.Elem{nf.Big(v.p), v.field.Root.Sub(nf.Big(v.root))} }

// scalar is a + bs in the residue field.
type scalar struct{ a, b int }

// residueField is the residue field of a place.
type residueField struct {
	place
	fp fp.Field
	d  int // s^2
}

func (v place) residues() residueField {
	p := int(v.p.Int64())
	return residueField{v, fp.Field(p), arith.Residue(v.field.D, p)}
}

// reduce returns the residue of an x that is integral at the place.
func (k residueField) reduce(ctx context.Context, x nf.Elem) (scalar, error) {
	a, b, err := k.leading(ctx, x)
	if err != nil {
		return scalar{}, err
	}
	return scalar{int(arith.RatMod(a.Rat(), k.p).Int64()), int(arith.RatMod(b.Rat(), k.p).Int64())}, nil
}

// lift returns an integer of K that is z at this place, and 0 at any other above p.
func (k residueField) lift(z scalar) nf.Elem {
	if k.sign != 0 {
		root := arith.Residue(k.root, int(k.fp))
		z = k.Div(scalar{k.fp.Reduce(z.a * root), z.a}, k.small(2*root))
	}
	return k.field.Root.Times(z.b).Add(nf.Int(z.a))
}

func (k residueField) small(n int) scalar { return scalar{k.fp.Reduce(n), 0} }

func (k residueField) Add(x, y scalar) scalar {
	return scalar{k.fp.Reduce(x.a + y.a), k.fp.Reduce(x.b + y.b)}
}

func (k residueField) Sub(x, y scalar) scalar { return k.Add(x, scalar{-y.a, -y.b}) }
func (k residueField) Equal(x, y scalar) bool { return x == y }
func (k residueField) neg(x scalar) scalar    { return k.Sub(scalar{}, x) }

func (k residueField) Mul(x, y scalar) scalar {
	return scalar{k.fp.Reduce(x.a*y.a + k.fp.Reduce(x.b*y.b)*k.d), k.fp.Reduce(x.a*y.b + x.b*y.a)}
}

func (k residueField) Div(x, y scalar) scalar {
	conjugate := scalar{y.a, -y.b}
	return k.Mul(k.Mul(x, conjugate), k.small(k.fp.Inv(k.Mul(y, conjugate).a)))
}
