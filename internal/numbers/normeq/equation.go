package normeq

import (
	"context"
	"fmt"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// equation is a norm equation over Q or a quadratic field, scaled by rational cubes so that a1, a2
// and b are integral, with a2 rational.
type equation struct {
	*ring
	pure
	b              nf.Elem
	aScale, bScale nf.Elem    // the given a and b are these cubed, times α³ and b
	primes         []*big.Int // 3, and those that meet a or b
}

func newEquation(ctx context.Context, k *nf.Field, a, b nf.Elem, known *arith.Primes) (*equation, error) {
	r, err := newRing(ctx, k, known)
	if err != nil {
		return nil, err
	}
	e := &equation{ring: r, primes: []*big.Int{arith.Int(3)}}
	if e.a1, e.a2, e.aScale, err = e.separate(ctx, r.in(a), known); err != nil {
		return nil, err
	}
	b1, b2, bScale, err := e.separate(ctx, r.in(b), known)
	if err != nil {
		return nil, err
	}
	e.b, e.bScale = b1.Mul(b2.Square()), bScale
	return e, nil
}

// separate writes x = x1·x2²·scale³, where x2 and the content of x1 are coprime and squarefree, and
// notes the primes of x1·x2.
func (e *equation) separate(ctx context.Context, x nf.Elem, known *arith.Primes) (x1, x2, scale nf.Elem, err error) {
	content, norm := split(x)
	powers, err := known.FactorRat(ctx, content.Rat())
	if err != nil {
		return x1, x2, scale, err
	}
	primes, err := known.Support(ctx, norm)
	x1, x2, scale = x.Div(content), nf.Int(1), nf.Int(1)
	for _, power := range powers {
		p, rest := nf.Big(power.Base), mod3(power.Exponent)
		switch rest {
		case 1:
			x1, primes = x1.Mul(p), append(primes, power.Base)
		case 2:
			x2, primes = x2.Mul(p), append(primes, power.Base)
		}
		scale = scale.Mul(p.Pow((power.Exponent - rest) / 3))
	}
	e.primes = arith.Union(e.primes, primes)
	return x1, x2, scale, err
}

func mod3(n int) int { return fp.Field(3).Reduce(n) }

// cubeRoot returns a cube root of a nonzero integral x, and whether there is one.
func (e *equation) cubeRoot(ctx context.Context, x nf.Elem) (nf.Elem, bool, error) {
	root, ok, err := nf.Q.Root(ctx, x.AbsoluteNorm(), 3)
	if !ok || e.field == nf.Q {
		return root, ok, err
	}
	return e.field.Root(ctx, x, 3)
}

// solveAt returns an element whose norm is b(1 + δ), where δ is divisible by 9·a1·a2 and by every
// prime above p; or else the obstruction at one of those primes.
func (e *equation) solveAt(ctx context.Context, p *big.Int) (triple, error) {
	if e.field == nf.Q {
		return rationalPlace(p).solve(ctx, e.pure, e.b, func() string { return "the prime " + p.String() })
	}
	if w, ok := e.onlyPlace(p); ok {
		return w.solve(ctx, e.pure, e.b, func() string { return "the prime above " + p.String() })
	}
	// Both completions are Q_p. A solution has at most 2v(a)/3 factors p in its denominator, and one
	// more at 3, so these digits of a and b determine its norm closely enough.
	digits := 3*leastExponent(e.radicand(), p) + leastExponent(e.b, p) + 1
	if arith.Equals(p, 3) {
		digits += 6
	}
	rationals, err := pari.PadicRoots(ctx, e.field.Modulus().Vector(), p, digits)
	if err != nil {
		return triple{}, err
	}
	roots, modulus := seq.Map(rationals, nf.Rat), arith.Pow(p, digits)
	sum, omega := scalar(nf.Int(0)), e.field.Gen()
	for i, root := range roots {
		image := func(x nf.Elem) nf.Elem { return residue(x.In(e.field).At(root), modulus) }
		xi, err := rationalPlace(p).solve(ctx, pure{image(e.a1), e.a2}, image(e.b), func() string {
			return fmt.Sprintf("the prime (%s, %s)", p, e.out(omega.Sub(residue(root, p))))
		})
		if err != nil {
			return xi, err
		}
		idempotent := residue(omega.Sub(roots[1-i]).Div(root.Sub(roots[1-i])), modulus)
		sum = sum.add(xi.scale(idempotent))
	}
	return sum, nil
}

// leastExponent returns the least k for which an integral x divides p^k, locally at p.
func leastExponent(x nf.Elem, p *big.Int) int {
	k, _ := arith.Remove(leastMultiple(x), p)
	return k
}

// solveLocally returns what solveAt does for each of the primes. Elsewhere a and b are units, and
// there is no obstruction.
func (e *equation) solveLocally(ctx context.Context) ([]triple, error) {
	return seq.Try(e.primes, func(p *big.Int) (triple, error) { return e.solveAt(ctx, p) })
}
