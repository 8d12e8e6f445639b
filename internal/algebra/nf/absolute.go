package nf

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Absolute presents a tower as libpari needs it: Q[y]/(T) with T monic over Z.
type Absolute struct {
	T      pari.Vector
	field  *Field
	powers []Elem // y^i in the tower; nil when y is the tower's own generator
	basis  []Elem // the tower's basis, as coordinates on the powers of y
	simple lazy.Value[bool]
}

// Absolute returns the presentation of k by one integral generator.
func (k *Field) Absolute(ctx context.Context) (*Absolute, error) {
	return k.absolute.Get(func() (*Absolute, error) {
		if k == Q {
			return &Absolute{T: Ints(0, 1).Vector(), field: k}, nil
		}
		if k.base == Q && Denominator(k.modulus...).BitLen() == 1 {
			return &Absolute{T: k.modulus.Vector(), field: k}, nil
		}
		// All but finitely many of the elements t + c*t' + c^2*t'' + ... are primitive.
		for c := 0; ; c++ {
			y := k.Int(0)
			for l, weight := k, Int(1); l != Q; l, weight = l.base, weight.Times(c) {
				y = y.Add(l.Gen().Mul(weight))
			}
			a, err := k.generatedBy(ctx, y)
			if err == nil && a != nil && a.T.Den.BitLen() > 1 {
				a, err = k.generatedBy(ctx, y.Mul(Big(a.T.Den)))
			}
			if err != nil || a != nil {
				return a, err
			}
		}
	})
}

// AbsoluteBy returns the presentation by y, an integer that generates k.
func (k *Field) AbsoluteBy(ctx context.Context, y Elem) (*Absolute, error) {
	a, err := k.generatedBy(ctx, y.In(k))
	if a == nil && err == nil {
		return nil, fault.New(fault.Internal, "%s does not generate the field where %s", y, k.Relations())
	}
	return a, err
}

// generatedBy returns the presentation by y, or nil if y does not generate k.
func (k *Field) generatedBy(ctx context.Context, y Elem) (*Absolute, error) {
	powers := y.In(k).Powers(k.dim + 1)
	inverse, err := pari.Inverse(ctx, seq.Map(powers[:k.dim], Elem.vector))
	if err != nil || inverse == nil {
		return nil, err
	}
	a := &Absolute{field: k, powers: powers, basis: seq.Map(inverse, k.fromVector)}
	top := a.Vector(powers[k.dim].Neg())
	a.T = pari.Vector{Num: append(slices.Clip(top.Num), top.Den), Den: top.Den}
	return a, nil
}

func (a Elem) vector() pari.Vector {
	num, den := a.Ints()
	return pari.Vector{Num: num, Den: den}
}

func (k *Field) fromVector(v pari.Vector) Elem { return k.FromInts(v.Num, v.Den) }

func combine(v pari.Vector, rows []Elem) Elem {
	sum := rows[0].field.Int(0)
	for i, c := range v.Num {
		if c.Sign() != 0 {
			sum = sum.Add(rows[i].Mul(Big(c)))
		}
	}
	return sum.Div(Big(v.Den))
}

// Vector returns x on the powers of y.
func (a *Absolute) Vector(x Elem) pari.Vector {
	v := x.In(a.field).vector()
	if a.powers == nil {
		return v
	}
	return combine(v, a.basis).vector()
}

// Elem is the inverse of Vector.
func (a *Absolute) Elem(v pari.Vector) Elem {
	if a.powers == nil {
		return a.field.fromVector(v)
	}
	return combine(v, a.powers)
}

// Vector returns a polynomial over Q in libpari's form.
func (f Poly) Vector() pari.Vector {
	num, den := Integral(f)
	return pari.Vector{Num: zz.Bigs(num), Den: den.Big()}
}

// PolyOf is the inverse of Poly.Vector.
func PolyOf(v pari.Vector) Poly {
	return Poly(rationals(v)).trim()
}

func (a *Absolute) irreducible(ctx context.Context) (bool, error) {
	return a.simple.Get(func() (bool, error) {
		if a.field.dim == 1 {
			return true, nil
		}
		factors, err := Q.Factor(ctx, PolyOf(a.T))
		return len(factors) == 1, err
	})
}

// AsField is Absolute for work that makes sense only in a field.
func (k *Field) AsField(ctx context.Context) (*Absolute, error) {
	if ok, err := k.IsField(ctx); err != nil {
		return nil, err
	} else if !ok {
		return nil, fault.New(fault.Value, "%s with %s is a product of fields, and this needs a field", k, k.Relations())
	}
	return k.Absolute(ctx)
}

// Factor is a monic irreducible polynomial with its multiplicity.
type Factor struct {
	Poly     Poly
	Exponent int
}

// Factor factors a nonzero polynomial over k.
func (k *Field) Factor(ctx context.Context, f Poly) ([]Factor, error) {
	a, err := k.AsField(ctx)
	if err != nil || f.Degree() < 1 {
		return nil, err
	}
	factors, err := pari.FactorOver(ctx, a.T, seq.Map(f, a.Vector))
	return seq.Map(factors, func(g pari.PolyPower) Factor {
		return Factor{Poly(seq.Map(g.Coeffs, a.Elem)).Monic(), g.Exponent}
	}), err
}

// Roots returns the distinct roots in k of a nonzero polynomial, in the order of Compare.
func (k *Field) Roots(ctx context.Context, f Poly) ([]Elem, error) {
	a, err := k.AsField(ctx)
	if err != nil {
		return nil, err
	}
	return a.Roots(ctx, f)
}

// Roots is Field.Roots in this presentation of a field.
func (a *Absolute) Roots(ctx context.Context, f Poly) ([]Elem, error) {
	if f.Degree() < 1 {
		return nil, nil
	}
	if roots, ok := a.field.rationalRoots(f); ok {
		return roots, context.Cause(ctx)
	}
	vectors, err := pari.RootsOver(ctx, a.T, seq.Map(f, a.Vector))
	roots := seq.Map(vectors, a.Elem)
	slices.SortFunc(roots, Compare)
	return roots, err
}

// rationalRoots finds the roots of a small polynomial without libpari, if k is Q, and reports whether it did.
func (k *Field) rationalRoots(f Poly) ([]Elem, bool) {
	const maxDegree, maxBits = 24, 1 << 13
	if f = f.trim(); k != Q || f.Degree() > maxDegree {
		return nil, false
	}
	num, _ := Integral(f)
	if zz.Bits(num) > maxBits {
		return nil, false
	}
	roots, ok := zz.Roots(num)
	slices.SortFunc(roots, zz.Rat.Cmp)
	return seq.Map(roots, Rational), ok
}

// RealRoots returns rationals close to the distinct real roots of a polynomial over Q, in increasing
// order; see pari.SeparatedRoots. The mean of two neighbours lies strictly between the true roots.
func (f Poly) RealRoots(ctx context.Context, bits int) ([]Elem, error) {
	if f.Degree() < 1 {
		return nil, nil
	}
	roots, err := pari.SeparatedRoots(ctx, f.Vector().Num, bits)
	return seq.Map(roots, Rat), err
}

// NthRoots returns the n-th roots of x, as Roots does.
func (a *Absolute) NthRoots(ctx context.Context, x Elem, n int) ([]Elem, error) {
	return a.Roots(ctx, Monomial(Int(1), n).Sub(Poly{x}))
}

// IsPower reports whether x is an n-th power in this field, for a prime n.
func (a *Absolute) IsPower(ctx context.Context, x Elem, n int) (bool, error) {
	if proved, err := pari.ProvesPower(ctx, a.T, a.Vector(x), n); proved || err != nil {
		return proved, err
	}
	roots, err := a.NthRoots(ctx, x, n)
	return len(roots) > 0, err
}

// Root returns an n-th root of x in k, the last in the order of Compare, and whether there is one.
func (k *Field) Root(ctx context.Context, x Elem, n int) (Elem, bool, error) {
	if k == Q && (n == 2 || n > 0 && x.Bits() < 62) {
		num, above := x.Numerator().SmallRoot(n)
		if den, below := x.Denominator().SmallRoot(n); above && below {
			return Rational(zz.Coprime(num, den)), true, nil
		}
		return x, false, nil
	}
	if k == Q {
		root, err := arith.Root(ctx, x.Rat(), n)
		if root == nil {
			return x, false, err
		}
		return Rat(root), true, nil
	}
	roots, err := k.Roots(ctx, Monomial(Int(1), n).Sub(Poly{x}))
	if len(roots) == 0 {
		return x, false, err
	}
	return roots[len(roots)-1], true, nil
}

// RootOfUnity returns a primitive p-th root of unity for a prime p, and whether k has one. It prefers
// a generator of the tower.
func (k *Field) RootOfUnity(ctx context.Context, p int) (Elem, bool, error) {
	if p == 2 {
		return k.Int(-1), true, nil
	}
	phi := Cyclotomic(p).modulus
	for l := k; l != Q; l = l.base {
		if l.modulus.Equal(phi) {
			return l.Gen().In(k), true, nil
		}
	}
	roots, err := k.unity.Get(p, func() ([]Elem, error) { return k.Roots(ctx, phi) })
	if len(roots) == 0 {
		return k.Int(1), false, err
	}
	return roots[len(roots)-1], true, nil
}
