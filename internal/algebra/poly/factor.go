package poly

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// MaxFactorDegree is the largest degree for factors, roots, gcds and resultants.
const MaxFactorDegree = 10_000

// ring carries polynomials to libpari and back.
type ring struct {
	pari.Ring
	vars  []string
	field *nf.Absolute
}

// newRing returns a ring over k that holds the polynomials, with the given variables first.
func newRing(ctx context.Context, k *nf.Field, first []string, polys ...Poly) (*ring, error) {
	vars := slices.Concat(first, slices.DeleteFunc(VarsOf(polys...), func(name string) bool { return slices.Contains(first, name) }))
	if len(vars) > pari.MaxVariables {
		return nil, fault.New(fault.Limit, "this works in at most %d variables, not %d", pari.MaxVariables, len(vars))
	}
	for _, f := range polys {
		if k = nf.Common(k, f.Field()); f.Degree() > MaxFactorDegree {
			return nil, fault.New(fault.Limit, "the degree is %d, and the limit here is %d", f.Degree(), MaxFactorDegree)
		}
	}
	field, err := k.AsField(ctx)
	if err != nil {
		return nil, err
	}
	return &ring{pari.Ring{T: field.T, Variables: len(vars)}, vars, field}, nil
}

func (r *ring) terms(f Poly) []pari.Term {
	return seq.Map(f.TermsIn(r.vars), func(t Term) pari.Term { return pari.Term{Coeff: r.field.Vector(t.Coeff), Exponents: t.Exponents} })
}

func (r *ring) poly(terms []pari.Term) Poly {
	return New(r.vars, seq.Map(terms, func(t pari.Term) Term { return Term{r.field.Elem(t.Coeff), t.Exponents} }))
}

// Monic divides f by its lexicographically leading coefficient, and leaves 0 alone.
func (f Poly) Monic() Poly {
	if f.IsZero() {
		return f
	}
	return f.Scale(f.Terms()[0].Coeff.Inv())
}

// GCD returns the monic greatest common divisor over a field, and 0 if both are 0.
func GCD(ctx context.Context, f, g Poly) (Poly, error) {
	r, err := newRing(ctx, nf.Q, nil, f, g)
	if err != nil {
		return f, err
	}
	terms, err := r.GCD(ctx, r.terms(f), r.terms(g))
	return r.poly(terms).Monic(), err
}

// Resultant returns the resultant of f and g as polynomials in the named variable.
func Resultant(ctx context.Context, f, g Poly, name string) (Poly, error) {
	r, err := newRing(ctx, nf.Q, []string{name}, f, g)
	if err != nil {
		return f, err
	}
	terms, err := r.Resultant(ctx, r.terms(f), r.terms(g))
	return r.poly(terms), err
}

// Discriminant returns the discriminant of f as a polynomial in the named variable.
func Discriminant(ctx context.Context, f Poly, name string) (Poly, error) {
	if f.DegreeIn(name) < 1 {
		return f, fault.New(fault.Value, "a discriminant needs degree at least 1 in %s", name)
	}
	r, err := newRing(ctx, nf.Q, []string{name}, f)
	if err != nil {
		return f, err
	}
	terms, err := r.Discriminant(ctx, r.terms(f))
	return r.poly(terms), err
}

// Power is an irreducible polynomial with its multiplicity.
type Power struct {
	Base     Poly
	Exponent int
}

// Factor writes a nonzero f over k, which holds its coefficients, as a constant times powers of
// irreducibles: primitive over Z when k is Q, and otherwise monic.
func Factor(ctx context.Context, f Poly, k *nf.Field) (unit nf.Elem, powers []Power, err error) {
	if f.IsZero() {
		return unit, nil, fault.New(fault.Value, "0 has no factorisation")
	}
	if powers, err = irreducibles(ctx, f, k); err != nil {
		return unit, nil, err
	}
	guard, product := NewGuard(ctx), Const(nf.Int(1))
	for i, p := range powers {
		if powers[i].Base = p.Base.Monic(); k == nf.Q {
			powers[i].Base = powers[i].Base.Primitive()
		}
		product = guard.Mul(product, guard.Pow(powers[i].Base, p.Exponent))
	}
	if guard.Err() != nil {
		return unit, nil, guard.Err()
	}
	if unit = f.Terms()[0].Coeff.Div(product.Terms()[0].Coeff); !product.Scale(unit).Equal(f) {
		return unit, nil, fault.New(fault.Internal, "the factors of %s over %s have another product", f, k)
	}
	slices.SortFunc(powers, func(a, b Power) int {
		s, t := a.Base.String(), b.Base.String()
		return cmp.Or(a.Base.Degree()-b.Base.Degree(), len(s)-len(t), strings.Compare(s, t))
	})
	return unit, powers, nil
}

func irreducibles(ctx context.Context, f Poly, k *nf.Field) ([]Power, error) {
	r, err := newRing(ctx, k, nil, f)
	if err != nil {
		return nil, err
	}
	if dense, ok := f.Dense(); ok {
		factors, err := k.Factor(ctx, dense)
		return seq.Map(factors, func(g nf.Factor) Power { return Power{Univariate(g.Poly, f.vars[0]), g.Exponent} }), err
	}
	// libpari 2.15 goes wrong on some polynomials with a content in one of their variables.
	for _, name := range f.vars {
		var content Poly
		for _, c := range f.CoeffsIn(name) {
			if content, err = GCD(ctx, content, c); err != nil {
				return nil, err
			}
		}
		if content.Degree() > 0 {
			_, primitive := f.Remainder(content)
			first, errFirst := irreducibles(ctx, content, k)
			second, errSecond := irreducibles(ctx, primitive, k)
			return append(first, second...), cmp.Or(errFirst, errSecond)
		}
	}
	factors, err := r.Factor(ctx, r.terms(f))
	powers := seq.Map(factors, func(g pari.TermsPower) Power { return Power{r.poly(g.Terms), g.Exponent} })
	return slices.DeleteFunc(powers, func(p Power) bool { return p.Base.Degree() < 1 }), err
}
