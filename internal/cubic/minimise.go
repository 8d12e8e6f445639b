package cubic

import (
	"context"
	"errors"
	"math/big"

	"desc/internal/arith"
	"desc/internal/nf"
	"desc/internal/zmat"
)

// Minimise returns an equivalent integral cubic of least discriminant, and the change, with Det > 0,
// that leads to it. If the cubic has points everywhere locally, the result has the c4 and c6 of the
// minimal model of the Jacobian. Only what c4 and c6 still share at the end is factored.
func (c *Cubic) Minimise(ctx context.Context, known *arith.Primes) (*Cubic, Change, error) {
	f, factor, err := c.primitive()
	if err != nil {
		return nil, Change{}, err
	}
	m := &minimiser{model: modelOf(f), c4: c.C4.Mul(factor.Pow(4)).Num(), c6: c.C6.Mul(factor.Pow(6)).Num()}
	for primes := arith.Union(zmat.Ints(2, 3), known.Known()); ; {
		for _, p := range primes {
			if err := m.at(ctx, p); err != nil {
				return nil, Change{}, err
			}
		}
		_, rest := arith.Divide(arith.GCD(m.c4, m.c6), m.done)
		if arith.Equals(rest, 1) {
			break
		}
		if primes, err = m.withoutFactoring(ctx, rest, known); err != nil {
			return nil, Change{}, err
		}
	}
	content := zmat.Content(zmat.Flat(m.basis))
	t := changeTo(factor.Mul(nf.Big(content).Pow(3)).Div(nf.Big(m.content)), nf.Each(m.basis, func(v zmat.Vector) zmat.Vector { return zmat.Quo(v, content) }))
	minimal, err := c.Transform(t)
	return minimal, t, err
}

// minimiser is a model with its invariants, and the primes at which it is known to be minimal.
type minimiser struct {
	model
	c4, c6 *big.Int
	done   []*big.Int
}

// at minimises at a prime.
func (m *minimiser) at(ctx context.Context, p *big.Int) error {
	m.done = arith.Union(m.done, zmat.Vector{p})
	for arith.Mod(m.c4, arith.Pow(p, 4)).Sign() == 0 && arith.Mod(m.c6, arith.Pow(p, 6)).Sign() == 0 {
		if lowered, err := m.lower(ctx, p); !lowered {
			return err
		}
	}
	return nil
}

// maxSteps is two more than a cubic that is not minimal can need.
const maxSteps = 6

// lower tries to lower the discriminant at q. Passing to the lattice of the singular point or line keeps
// the level of a cubic that is not minimal, and within four such steps lowers it: this is the method of
// Cremona, Fisher and Stoll.
func (m *minimiser) lower(ctx context.Context, q *big.Int) (bool, error) {
	next := m.model
	for range maxSteps {
		locus, err := next.form.singularLocus(q)
		if err != nil || locus.Dim() == 0 {
			return false, err
		}
		next = next.restrict(locus, q)
		drop := new(big.Rat).Quo(next.drop(), m.drop())
		if !drop.IsInt() {
			break
		}
		if u := drop.Num(); !arith.Equals(u, 1) {
			m.model, m.c4, m.c6 = next, arith.Quo(m.c4, arith.Pow(u, 4)), arith.Quo(m.c6, arith.Pow(u, 6))
			return ctx.Err() == nil, context.Cause(ctx)
		}
	}
	return false, nil
}

// withoutFactoring works at a divisor q of the invariants as if it were prime, which removes the
// determinant of a large change of variables. If that leads nowhere it returns primes of q.
func (m *minimiser) withoutFactoring(ctx context.Context, q *big.Int, known *arith.Primes) ([]*big.Int, error) {
	for q.BitLen() > 64 {
		lowered, err := m.lower(ctx, q)
		if found, ok := errors.AsType[*zmat.DivisorError](err); ok {
			q = arith.CoprimeBase(q, found.Divisor)[0]
			continue
		}
		if lowered || err != nil {
			return nil, err
		}
		break
	}
	return known.Support(ctx, q)
}
