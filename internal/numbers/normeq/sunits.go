package normeq

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// defaultDiscBits is the size of discriminant up to which a class group is computed unasked. There
// it takes some seconds.
const defaultDiscBits = 100

// bySUnits looks for a solution among the S-units of l, where S holds the primes of b, generators
// of the class group and the small primes. In a Galois extension that is enough; otherwise S may
// have to grow. The small primes also leave room to make the solution small.
func bySUnits(ctx context.Context, l *nf.Field, b nf.Elem, known *arith.Primes, discBits int) (nf.Elem, error) {
	if xi, found, err := obviousSolution(ctx, l, b); found || err != nil {
		return xi, err
	}
	e, err := newRelative(ctx, l, b, known)
	if err != nil {
		return b, err
	}
	if disc := e.discriminant(); disc.BitLen() > discBits {
		return b, fault.New(fault.Limit, "the norm equation needs the class group of a field whose discriminant has %d digits; "+
			"past %d digits that is tried only with method: %q", len(disc.String()), discBits*301/1000, SUnits)
	}
	if e.top, err = l.MaximalOrder(ctx, known); err != nil {
		return b, err
	}
	classes, err := e.top.ClassGroup(ctx)
	if err != nil {
		return b, err
	}
	norms, err := classes.GeneratorNorms(ctx)
	if err != nil {
		return b, err
	}
	generators, err := known.Support(ctx, norms...)
	if err != nil {
		return b, err
	}
	for _, bound := range []int{20, 60, 200} {
		small, err := pari.Primes(ctx, arith.Int(2), arith.Int(bound))
		if err != nil {
			return b, err
		}
		if xi, found, err := e.search(ctx, arith.Union(e.primes, generators, small)); found || err != nil {
			return xi, err
		}
		roots, err := l.Roots(ctx, l.Modulus())
		if err != nil {
			return b, err
		}
		if len(roots) == l.Degree() && classes.Assumes.Proved() {
			return b, fault.New(fault.Insoluble, "the norm equation has no solution: the extension is Galois, "+
				"and no S-unit has this norm for a set S that generates its class group")
		}
	}
	return b, fault.New(fault.Undecided, "no solution of the norm equation was found among the S-units, and no local obstruction")
}

// obviousSolution finds one if b is a power, or if l is defined by t^3 - a for a cube a.
func obviousSolution(ctx context.Context, l *nf.Field, b nf.Elem) (nf.Elem, bool, error) {
	k := l.Base()
	if root, ok, err := k.Root(ctx, b, l.Degree()); ok || err != nil {
		return root.In(l), ok, err
	}
	a, isPure := radicandOf(l)
	if !isPure {
		return b, false, nil
	}
	c, ok, err := k.Root(ctx, a, 3)
	if !ok {
		return b, false, err
	}
	xi := pure{a, nf.Int(1)}.splitSolution(c, b)
	return l.FromCoeffs(xi[:]...), true, nil
}

// sUnits returns the units of a maximal order away from the given rational primes.
func sUnits(ctx context.Context, o *nf.Order, primes []*big.Int) (*pari.SUnits, error) {
	classes, err := o.ClassGroup(ctx)
	if err != nil {
		return nil, err
	}
	support, err := o.PrimesAbove(ctx, primes...)
	if err != nil {
		return nil, err
	}
	return classes.SUnits(ctx, seq.Map(support, func(w nf.Prime) *pari.Prime { return w.Prime }))
}

// search returns a small S-unit of norm b, and whether there is one.
func (e *relative) search(ctx context.Context, primes []*big.Int) (nf.Elem, bool, error) {
	above, err := sUnits(ctx, e.top, primes)
	if err != nil {
		return e.b, false, err
	}
	below, err := sUnits(ctx, e.base, primes)
	if err != nil {
		return e.b, false, err
	}
	norm := func(v pari.Vector) pari.Vector { return e.base.Vector(e.top.Elem(v).Norm()) }
	rows, err := above.Images(ctx, norm, below, e.base.Vector(e.b.Inv()))
	if err != nil {
		return e.b, false, err
	}
	// A relation lists the exponents of an S-unit, the power of b that is its norm, and a multiple of
	// the order of the roots of unity.
	torsion := make(zmat.Vector, len(rows[0]))
	torsion[len(torsion)-1] = zmat.Of(below.Torsion())
	relations, err := zmat.Relations(ctx, append(zmat.FromBigs(rows), torsion))
	if err != nil {
		return e.b, false, err
	}
	exponents, err := smallestSolution(ctx, above, relations)
	if exponents == nil {
		return e.b, false, err
	}
	xi, err := above.Expand(ctx, zmat.Bigs(exponents))
	if err != nil {
		return e.b, false, err
	}
	return e.top.Elem(xi), true, nil
}

// smallestSolution returns the exponents of a small S-unit of norm b, or nil if there is none. A relation
// gives an S-unit of norm b^k, and we need k = ±1. The relations are reduced by height, with a very heavy
// weight on k. All vectors of the reduced basis but the last then have k = 0, and the last has k = ±1.
func smallestSolution(ctx context.Context, units *pari.SUnits, relations zmat.Matrix) (zmat.Vector, error) {
	n, longest := len(relations[0])-2, zmat.Bits(zmat.Flat(relations))
	if !zmat.Content(zmat.Transpose(relations)[n]).IsOne() {
		return nil, nil
	}
	heights, err := units.Heights(ctx, 64+2*longest)
	if err != nil {
		return nil, err
	}
	sizes := zmat.FromBigs(heights)
	rows := seq.Map(relations, func(c zmat.Vector) zmat.Vector { return slices.Concat(zmat.Combine(c, sizes), c) })
	weight := zmat.Bits(zmat.Flat(rows)) + longest + len(rows) + 8
	for _, row := range rows {
		row[len(row)-2] = row[len(row)-2].Shift(weight)
	}
	change, err := zmat.LLL(ctx, rows)
	if err != nil {
		return nil, err
	}
	last := zmat.Combine(change[len(change)-1], relations)
	return zmat.Scale(last[:n], last[n]), nil
}
