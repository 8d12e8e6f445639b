package normeq

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// ring is Z, or the integers Z[ω] of a quadratic field. It has no arithmetic of its own: it presents the
// caller's field by the generator ω, so that an element is integral at p exactly when its coordinates are.
type ring struct {
	field *nf.Field
	disc  *big.Int // 1 for Z
	root  nf.Elem  // the square root of a squarefree integer that generates the field
	given *nf.Field
	omega nf.Elem // ω in the given field
}

// newRing returns the integers of a field of degree at most 2.
func newRing(ctx context.Context, k *nf.Field, known *arith.Primes) (*ring, error) {
	switch {
	case k.Dim() == 1:
		return &ring{field: nf.Q, disc: arith.Int(1), root: nf.Int(1), given: k}, nil
	case k.Dim() > 2:
		return nil, fault.New(fault.Unsupported, "this method works over Q and quadratic fields, and %s has degree %d", k, k.Dim())
	}
	theta := k.Basis()[1]
	root := theta.Times(2).Sub(theta.AbsoluteTrace())
	d, scale, err := known.PowerFree(ctx, root.Square().Rat(), 2)
	if err != nil {
		return nil, err
	}
	if arith.Equals(d, 1) {
		_, err := k.AsField(ctx)
		return nil, err
	}
	r := &ring{given: k, omega: root.Div(nf.Rat(scale))}
	if arith.Residue(d, 4) == 1 {
		r.field = nf.Extend(nf.Q, nf.Poly{nf.Int(1).Sub(nf.Big(d)).Over(4), nf.Int(-1), nf.Int(1)}, "ω")
		r.disc, r.root, r.omega = d, r.field.Gen().Times(2).Sub(nf.Int(1)), r.omega.Add(nf.Int(1)).Over(2)
	} else {
		r.field = nf.Extend(nf.Q, nf.Poly{nf.Big(d).Neg(), nf.Int(0), nf.Int(1)}, "ω")
		r.disc, r.root = arith.Mul(arith.Int(4), d), r.field.Gen()
	}
	return r, nil
}

// in returns an element of the given field in the ring's presentation.
func (r *ring) in(x nf.Elem) nf.Elem {
	if x.IsRational() {
		return x.Lowest().In(r.field)
	}
	xs, xd := x.Ints()
	ws, wd := r.omega.Ints()
	v := nf.Big(arith.Mul(xs[1], wd)).Div(nf.Big(arith.Mul(ws[1], xd)))
	return r.field.FromCoeffs(x.Sub(r.omega.Mul(v)).Lowest(), v)
}

// out is the inverse of in.
func (r *ring) out(x nf.Elem) nf.Elem {
	if x.IsRational() {
		return x.Lowest().In(r.given)
	}
	return x.At(r.omega)
}

// coordinates returns those of an integral x.
func (r *ring) coordinates(x nf.Elem) zmat.Vector {
	num, _ := x.In(r.field).Coordinates()
	return num
}

// zeta returns a primitive cube root of unity, and whether the ring has one.
func (r *ring) zeta() (nf.Elem, bool) {
	return r.field.Gen().Sub(nf.Int(1)), arith.Equals(r.disc, -3)
}

// split writes a nonzero x as a positive rational times a primitive integer, and returns the
// rational and the absolute value of the integer's norm.
func split(x nf.Elem) (content nf.Elem, norm *big.Int) {
	content = nf.Content(x)
	return content, new(big.Int).Abs(x.Div(content).AbsoluteNorm().Num())
}

// leastMultiple returns the least positive rational integer that a nonzero integral x divides.
func leastMultiple(x nf.Elem) *big.Int {
	content, norm := split(x)
	return arith.Mul(content.Num(), norm)
}

// residue returns x with its coordinates reduced modulo m, which is prime to their denominator.
func residue(x nf.Elem, m *big.Int) nf.Elem {
	num, den := x.Ints()
	if den.BitLen() > 1 {
		inverse := new(big.Int).ModInverse(den, m)
		num = seq.Map(num, func(c *big.Int) *big.Int { return arith.Mul(c, inverse) })
	}
	return x.Field().FromInts(seq.Map(num, func(c *big.Int) *big.Int { return arith.Mod(c, m) }), arith.Int(1))
}
