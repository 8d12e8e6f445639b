package nf

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// ClassGroup is the class group and the units of a maximal order.
type ClassGroup struct {
	*pari.ClassGroup
	Order     *Order
	Assumes   hypothesis.Set // GRH, unless it was cheap enough to be certified at once
	certified lazy.Value[bool]
}

// Below this many bits of discriminant, a proof costs no more than the computation.
const cheapProofBits = 26

// ClassGroup computes the class group and units of a maximal order.
func (o *Order) ClassGroup(ctx context.Context) (*ClassGroup, error) {
	return o.classes.Get(func() (*ClassGroup, error) {
		bnf, err := o.Pari.ClassGroup(ctx)
		if err != nil {
			return nil, err
		}
		// A proof checks the ideals up to Minkowski's bound, sqrt|disc| n!/n^n. As n!/n^n is about e^-n, each
		// further degree allows at least two more bits of discriminant for the same work.
		bits := cheapProofBits + 2*o.field.dim
		if o.field.dim > 6 {
			bits = cheapProofBits + 8 // in high degree, proving the units is the slower part
		}
		g := &ClassGroup{ClassGroup: bnf, Order: o, Assumes: hypothesis.GRH}
		if o.Disc().BitLen() <= bits && !o.Probable {
			g.Assumes, err = nil, g.Certify(ctx)
		}
		return g, err
	})
}

// Certify proves the class group and units without GRH.
func (g *ClassGroup) Certify(ctx context.Context) error {
	ok, err := g.certified.Get(func() (bool, error) {
		if proved, err := g.provedByForms(ctx); proved || err != nil {
			return proved, err
		}
		return g.ClassGroup.Certify(ctx)
	})
	if err == nil && !ok {
		return fault.New(fault.Internal, "the class group of %s failed its certification", g.Order.field.Relations())
	}
	return err
}

// Units returns fundamental units followed by a generator of the roots of unity.
func (g *ClassGroup) Units(ctx context.Context) ([]Elem, error) {
	units, err := g.ClassGroup.Units(ctx)
	return seq.Map(units, g.Order.Elem), err
}

// UnitsModPowers returns small representatives of the generators of CompactUnits, and its primes.
func (g *ClassGroup) UnitsModPowers(ctx context.Context, primes []*big.Int, p int) ([]Elem, []*big.Int, error) {
	u, err := g.CompactUnits(ctx, primes, p)
	if err != nil {
		return nil, nil, err
	}
	units, err := u.Products(ctx, fp.Identity(u.Dim))
	return units, u.Primes, err
}

// CompactUnits is a basis of the S-units modulo p-th powers, where S is the ideals above Primes. Each
// generator stays a product of small factors, and only the products that a caller asks for are written out.
type CompactUnits struct {
	Dim    int
	Primes []*big.Int
	order  *Order
	units  *pari.Products
	p      int
}

// CompactUnits takes generators that the caller knows to be such a basis.
func (o *Order) CompactUnits(units *pari.Products, primes []*big.Int, p int) *CompactUnits {
	return &CompactUnits{units.Len(), primes, o, units, p}
}

// CompactUnits returns S-units that span every class of K*/K*^p that is unramified outside the given
// primes. For that S must generate Cl/p, so small primes are added to it until it does.
func (g *ClassGroup) CompactUnits(ctx context.Context, primes []*big.Int, p int) (*CompactUnits, error) {
	support, primes, err := g.generating(ctx, primes, p)
	if err != nil {
		return nil, err
	}
	units, err := g.SUnits(ctx, bare(support))
	if err != nil {
		return nil, err
	}
	u := g.Order.CompactUnits(units.Products, primes, p)
	if g.Torsion%p != 0 {
		u.Dim--
	}
	return u, nil
}

// Generators returns the classes of the generators as quotients of elements that are seldom small.
func (u *CompactUnits) Generators(ctx context.Context) (num, den []Elem, err error) {
	above, below, err := u.units.Representatives(ctx, u.p)
	if err != nil {
		return nil, nil, err
	}
	return seq.Map(above[:u.Dim], u.order.Elem), seq.Map(below[:u.Dim], u.order.Elem), nil
}

// Products returns small integers in the classes of products of the generators.
func (u *CompactUnits) Products(ctx context.Context, exponents fp.Matrix) ([]Elem, error) {
	products, err := u.units.Reduced(ctx, exponents, u.p)
	return seq.Map(products, u.order.Elem), err
}

// rank returns the dimension of Cl/p.
func (g *ClassGroup) rank(p int) (rank int) {
	for rank < len(g.Invariants) && arith.Residue(g.Invariants[rank], p) == 0 {
		rank++
	}
	return rank
}

// logMod returns the class of a prime ideal in Cl/p.
func (g *ClassGroup) logMod(ctx context.Context, w Prime, p int) (fp.Vector, error) {
	log, err := g.Log(ctx, w.Prime)
	if err != nil {
		return nil, err
	}
	return seq.Map(log[:g.rank(p)], func(e *big.Int) int { return arith.Residue(e, p) }), nil
}

// PowerNormClasses returns generators of the classes in Cl/p of the ideals above q whose norm is a p-th power.
func (g *ClassGroup) PowerNormClasses(ctx context.Context, q *big.Int, p fp.Field) (fp.Matrix, error) {
	above, err := g.Order.PrimesAbove(ctx, q)
	if err != nil {
		return nil, err
	}
	logs, err := seq.Try(above, func(w Prime) (fp.Vector, error) { return g.logMod(ctx, w, int(p)) })
	if err != nil {
		return nil, err
	}
	degrees := seq.Map(above, func(w Prime) fp.Vector { return fp.Vector{p.Reduce(w.F)} })
	return seq.Map(p.Kernel(degrees), func(e fp.Vector) fp.Vector { return p.Combine(e, logs, g.rank(int(p))) }), nil
}

// generating adds small primes until the ideals above them generate Cl/p, and returns ideals and primes.
func (g *ClassGroup) generating(ctx context.Context, primes []*big.Int, p int) ([]Prime, []*big.Int, error) {
	support, err := g.Order.PrimesAbove(ctx, primes...)
	if err != nil {
		return nil, nil, err
	}
	rank := g.rank(p)
	classes := fp.Field(p).Span(nil)
	span := func(ideals []Prime) (grew bool, err error) {
		for _, w := range ideals {
			if classes.Dim() == rank {
				break
			}
			log, err := g.logMod(ctx, w, p)
			if err != nil {
				return false, err
			}
			grew = classes.Add(log) || grew
		}
		return grew, nil
	}
	if _, err := span(support); err != nil {
		return nil, nil, err
	}
	for q := range arith.SmallPrimes {
		if classes.Dim() == rank {
			break
		}
		above, err := g.Order.PrimesAbove(ctx, arith.Int(q))
		if err != nil {
			return nil, nil, err
		}
		if grew, err := span(above); err != nil {
			return nil, nil, err
		} else if grew {
			support, primes = append(support, above...), arith.Union(primes, []*big.Int{arith.Int(q)})
		}
	}
	return support, primes, nil
}
