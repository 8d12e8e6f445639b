package fourdescent

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
)

// The difference of two classes of the fibre is the image of an element of the 2-Selmer group. To tell the
// differences apart, and to find those of rational points, we use quadratic characters.
//
// Let g = a h k modulo a good prime, for monic quadratics h and k. This splitting belongs to the point of
// order 2 with x = 3c - 9a (h(0) + k(0)) on y^2 = x^3 - 27 I x - 27 J, where c is the middle coefficient of g.
// If d is the image of a point P, then the norm of d modulo h and x(P) - x have the same quadratic character.
// These characters together vanish only on Q*F*^2: for every subgroup of S_4, a cohomology class with values
// in the signs of the four roots, modulo a common sign, is zero if it is zero on each cyclic subgroup.

// The characters begin where few numbers vanish by chance, and roots can still be found by trial. Each one
// halves the differences that are left, so only a fault can reach the last prime.
const (
	firstPrime = 500
	lastPrime  = 30_000
	batchSize  = 8
)

// quotient returns differences that are a basis of the kernel modulo the rationals and the known points.
func (f *Fibre) quotient(ctx context.Context, kernel fp.Matrix, known []ec.Point) (fp.Matrix, error) {
	rationals := seq.Map(selmer.RationalUnits(F2, f.candidates.Primes), func(c nf.Elem) selmer.Element {
		return seq.Map(f.algebra.Roots, func(root nf.Elem) nf.Elem { return c.In(root.Field()) })
	})
	squares, err := f.candidates.Algebra.Relations(ctx, rationals)
	if err != nil {
		return nil, err
	}
	dim := len(kernel) - (len(rationals) - len(squares))
	abscissae, err := f.abscissae(ctx, known)
	if err != nil || dim == 0 {
		return nil, err
	}
	differences, onPoints := fp.Zero(len(kernel), 0), fp.Zero(len(abscissae), 0)
	for c := (&characters{Fibre: f, prime: firstPrime, abscissae: abscissae}); F2.Rank(differences) < dim && c.prime < lastPrime; {
		rows, err := f.candidates.Rows(ctx, c.next)
		if err != nil {
			return nil, err
		}
		fp.Beside(differences, F2.Mul(kernel, rows, len(rows[0])))
		fp.Beside(onPoints, c.onPoints)
	}
	if F2.Rank(differences) != dim || F2.Rank(slices.Concat(differences, onPoints)) != dim {
		return nil, fault.New(fault.Internal, "the 4-coverings above %s do not form a space of dimension %d that holds the points %v", f.quartic, dim, known)
	}
	var steps fp.Matrix
	for span, i := F2.Span(onPoints), 0; i < len(kernel); i++ {
		if span.Add(differences[i]) {
			steps = append(steps, kernel[i])
		}
	}
	return steps, nil
}

// resolvent returns the cubic x^3 - 27 I x - 27 J.
func (f *Fibre) resolvent() nf.Poly {
	return nf.Poly{f.quartic.J.Times(-27), f.quartic.I.Times(-27), nf.Int(0), nf.Int(1)}
}

// abscissae returns the x on y^2 = resolvent of the known points and of the points of order 2.
func (f *Fibre) abscissae(ctx context.Context, known []ec.Point) ([]nf.Elem, error) {
	xs, err := nf.Q.Roots(ctx, f.resolvent())
	if err != nil {
		return nil, err
	}
	iso, ok, err := f.curve.IsomorphismTo(ctx, f.quartic.Map.Curve)
	if err != nil || !ok {
		return nil, cmp.Or(err, fault.New(fault.Value, "%s is not the Jacobian of %s", f.curve, f.quartic))
	}
	for _, p := range known {
		if !p.IsZero() {
			xs = append(xs, iso.Apply(p).X)
		}
	}
	return xs, nil
}

// characters walks through the characters at one prime after another.
type characters struct {
	*Fibre
	prime     int
	abscissae []nf.Elem
	elements  []nf.Elem // the candidates, as polynomials in t
	onPoints  fp.Matrix // the values of the last batch
}

// next returns the values of a new batch on the candidates. A character that vanishes on one is left out.
func (c *characters) next(ctx context.Context, candidates ...selmer.Element) (fp.Matrix, error) {
	if c.elements == nil {
		c.elements = seq.Map(candidates, c.algebra.Combine)
	}
	g, n := c.quartic, len(c.elements)
	rows := fp.Zero(n+len(c.abscissae), 0)
	for ; len(rows[0]) < batchSize && c.prime < lastPrime; c.prime++ {
		if !arith.IsSmallPrime(c.prime) || arith.Residue(g.Disc().Num(), c.prime) == 0 || arith.Residue(g.G[4].Num(), c.prime) == 0 {
			continue
		}
		k := residueField(c.prime)
		for _, s := range k.splittings(g.G, c.resolvent()) {
			values := seq.Map(c.elements, func(d nf.Elem) int { return k.norm(d.Modulo(fp.Field(k)), s.h) })
			for _, x := range c.abscissae {
				values = append(values, k.atPoint(x, s.root, c.resolvent()))
			}
			if !slices.Contains(values, 0) {
				fp.Beside(rows, seq.Map(values, func(v int) fp.Vector { return fp.Vector{(1 - word.Jacobi(uint64(v), uint64(k))) / 2} }))
			}
		}
	}
	c.onPoints = rows[n:]
	return rows[:n], context.Cause(ctx)
}
