package cubic

import (
	"context"
	"errors"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// Minimise returns an equivalent integral cubic of least discriminant, and the change, with Det > 0,
// that leads to it. If the cubic has points everywhere locally, the result has the c4 and c6 of the
// minimal model of the Jacobian. Only what c4 and c6 still share at the end is factored.
func (c *Cubic) Minimise(ctx context.Context, known *arith.Primes) (*Cubic, Change, error) {
	f, factor, err := c.primitive()
	if err != nil {
		return nil, Change{}, err
	}
	m := &minimiser{restriction: restrictionOf(f)}
	m.c4, m.c6 = c.invariantsTimes(factor)
	for primes := arith.Union(zmat.Bigs(zmat.Ints(2, 3)), known.Known()); ; {
		for _, p := range primes {
			if err := m.at(ctx, p); err != nil {
				return nil, Change{}, err
			}
		}
		_, rest := arith.Divide(m.c4.GCD(m.c6).Big(), m.done)
		if arith.Equals(rest, 1) {
			break
		}
		if primes, err = m.withoutFactoring(ctx, zmat.Big(rest), known); err != nil {
			return nil, Change{}, err
		}
	}
	content := zmat.Content(zmat.Flat(m.basis))
	t := changeTo(factor.Mul(nf.Integer(content.Pow(3))).Div(nf.Integer(m.content)), seq.Map(m.basis, func(v zmat.Vector) zmat.Vector { return zmat.Quo(v, content) }))
	minimal, err := c.Transform(t)
	return minimal, t, err
}

// minimiser is a model with its invariants, and the primes at which it is known to be minimal.
type minimiser struct {
	restriction
	c4, c6 zmat.Int
	done   []*big.Int
}

// at minimises at a prime.
func (m *minimiser) at(ctx context.Context, p *big.Int) error {
	m.done = arith.Union(m.done, []*big.Int{p})
	for q := zmat.Big(p); q.Pow(4).Divides(m.c4) && q.Pow(6).Divides(m.c6); {
		if lowered, err := m.lower(ctx, q); !lowered {
			return err
		}
	}
	return nil
}

// maxSteps is the most steps that lower can need for a cubic F that is not minimal at p.
//
// In some coordinates such a cubic has a weight (a, b), with 0 <= a <= b: F(x, p^a y, p^b z) is divisible
// by p^(a+b+1). Compare the powers of p that this asks of each coefficient. If a = 0 it implies the
// weight (0, 1), if a = b the weight (1, 1), if b >= 2a > 0 the weight (1, 2), and otherwise (2, 3).
// So we may take a + b <= 5.
//
// Modulo p, F is then c xz^2 plus a cubic in y and z. Its singular locus is the point (1 : 0 : 0), or a
// line through it. On the lattice above the point, F/p^2 is integral with the weight (a - 1, b - 1). On that
// above the line, F/p is integral, and one of a and b is less by 1. Either step keeps the discriminant, and
// the weight (0, 0) means that p divides the form.
const maxSteps = 5

// lower tries to lower the discriminant at q, by passing to the lattice of the singular point or line. This
// is the method of Cremona, Fisher and Stoll. If q is prime and it reports false, the cubic is minimal there.
func (m *minimiser) lower(ctx context.Context, q zmat.Int) (bool, error) {
	next := m.restriction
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
		if u := zmat.Big(drop.Num()); !u.IsOne() {
			m.restriction, m.c4, m.c6 = next, m.c4.Quo(u.Pow(4)), m.c6.Quo(u.Pow(6))
			return ctx.Err() == nil, context.Cause(ctx)
		}
	}
	return false, nil
}

// withoutFactoring works at a divisor q of the invariants as if it were prime, which removes the
// determinant of a large change of variables. If that leads nowhere it returns primes of q.
func (m *minimiser) withoutFactoring(ctx context.Context, q zmat.Int, known *arith.Primes) ([]*big.Int, error) {
	for q.BitLen() > 64 {
		lowered, err := m.lower(ctx, q)
		if found, ok := errors.AsType[*zmat.DivisorError](err); ok {
			q = found.Part(q)
			continue
		}
		if lowered || err != nil {
			return nil, err
		}
		break
	}
	return known.Support(ctx, q.Big())
}
