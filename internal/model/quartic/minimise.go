package quartic

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/pari"
)

// Minimised returns an equivalent quartic with integer coefficients and the least discriminant that
// such a one can have. It factors the denominators and the common factor of I and J.
func (q *Quartic) Minimised(ctx context.Context) (*Quartic, error) {
	den := nf.Denominator(q.G...)
	total := scaling(nf.Big(den).Inv())
	integral := withInvariants(total.quartic(q.G))
	primes, err := q.Map.Curve.Primes.Support(ctx, den, arith.GCD(integral.I.Num(), integral.J.Num()))
	if err != nil {
		return nil, err
	}
	g := integral.G
	for _, p := range primes {
		for {
			step, ok, err := lower(ctx, g, p)
			if err != nil {
				return nil, err
			}
			if !ok {
				break
			}
			g, total = step.quartic(g), total.then(step)
		}
	}
	return q.changed(total), nil
}

// lower returns a change that keeps g integral and divides its discriminant by p^12, if there is one.
//
// The models that are integral at p with one discriminant lie along a path in the tree of lattices, and
// a triple root modulo p shows the next one. If g is not minimal, p^2 divides one within two steps.
func lower(ctx context.Context, g nf.Poly, p *big.Int) (change, bool, error) {
	prime, total := nf.Big(p), scaling(nf.Int(1))
	for range 3 {
		v := nf.Content(g...).Valuation(p)
		if v < 0 {
			break
		}
		if v >= 2 {
			return total.then(scaling(prime.Pow(v / 2))), true, nil
		}
		residues := modulo(g.Scale(prime.Pow(-v)), p)
		steps := []change{{nf.Ints(1), nf.Monomial(prime, 1), prime}}
		if len(residues) > 2 {
			roots, err := pari.RootsMod(ctx, residues, p)
			if err != nil {
				return total, false, err
			}
			steps = nf.Each(roots, func(r *big.Int) change { return change{nf.Poly{nf.Big(r), prime}, nf.Ints(1), prime} })
		}
		// At a triple root, x -> px + r leaves the term in x^2 divisible by p^3, and that in x by p^2.
		i := slices.IndexFunc(steps, func(c change) bool {
			moved := c.form(g, 4).Scale(prime.Pow(-v))
			return len(modulo(nf.Poly{moved[1].Div(prime), moved[2].Div(prime.Square())}, p)) == 0
		})
		if i < 0 {
			break
		}
		g, total = steps[i].quartic(g), total.then(steps[i])
	}
	return total, false, nil
}

// modulo returns the residues of the coefficients of an integer polynomial, without leading zeros.
func modulo(f nf.Poly, p *big.Int) []*big.Int {
	residues := nf.Each(f, func(c nf.Elem) *big.Int { return arith.Mod(c.Num(), p) })
	for len(residues) > 0 && residues[len(residues)-1].Sign() == 0 {
		residues = residues[:len(residues)-1]
	}
	return residues
}

// Reduced returns the quartic with small coefficients that is equivalent under SL2(Z), by the method of
// Cremona and Stoll.
func (q *Quartic) Reduced(ctx context.Context) (*Quartic, error) {
	m, err := pari.ReduceQuartic(ctx, q.G.Scale(nf.Content(q.G...).Inv()).Vector())
	if err != nil {
		return nil, err
	}
	linear := func(row []*big.Int) nf.Poly {
		return nf.PolyOf(pari.Vector{Num: []*big.Int{row[1], row[0]}, Den: arith.Int(1)})
	}
	return q.changed(change{linear(m[0]), linear(m[1]), nf.Int(1)}), nil
}

// Small returns the quartic minimised and then reduced, as a search for points needs it.
func (q *Quartic) Small(ctx context.Context) (*Quartic, error) {
	minimal, err := q.Minimised(ctx)
	if err != nil {
		return nil, err
	}
	return minimal.Reduced(ctx)
}
