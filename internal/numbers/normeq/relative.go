package normeq

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
)

// relative is a norm equation for any extension of number fields, with no local obstruction found.
type relative struct {
	top, base *nf.Order // the top one need be maximal only at the primes
	b         nf.Elem
	primes    []*big.Int // they include those that ramify in the top field or meet b
}

// newRelative returns the equation or a local obstruction. It finds every obstruction if the degree
// is squarefree; otherwise those that show in the valuations or modulo l-th powers for a prime l.
func newRelative(ctx context.Context, l *nf.Field, b nf.Elem, known *arith.Primes) (e *relative, err error) {
	e = &relative{b: b}
	if e.base, err = l.Base().MaximalOrder(ctx, known); err != nil {
		return nil, err
	}
	// The discriminant of an absolute polynomial has other factors, which may be too hard to find.
	f := l.Modulus()
	disc := f.Derivative().Eval(l.Gen()).Norm()
	if a, isPure := radicandOf(l); isPure {
		disc = a.Times(3)
	}
	denominators := seq.Map(f, func(c nf.Elem) nf.Elem { return nf.Big(e.base.Vector(c).Den) })
	if e.primes, err = e.base.SupportOf(ctx, known, append(denominators, nf.Big(e.base.Disc()), disc, b)...); err != nil {
		return nil, err
	}
	if e.top, err = l.OrderAt(ctx, e.primes); err != nil {
		return nil, err
	}
	for _, p := range e.primes {
		for ell := 2; ell <= l.Degree(); ell++ {
			if l.Degree()%ell == 0 && arith.IsSmallPrime(ell) {
				if err := e.checkAt(ctx, p, ell); err != nil {
					return nil, err
				}
			}
		}
	}
	return e, e.checkAtRealPlaces(ctx)
}

// checkAtRealPlaces looks for a real place at which b is negative, and above which all places are complex.
//
// By Sturm's theorem the defining polynomial has no real root if its Sturm sequence changes sign as often
// at -∞ as at +∞. libpari's nfpolsturm would count that with signs that can be wrong.
func (e *relative) checkAtRealPlaces(ctx context.Context) error {
	f := e.top.Field().Modulus()
	if e.base.Pari.Real == 0 || f.Degree()%2 == 1 {
		return nil
	}
	var leads []nf.Elem
	var degrees []int
	for g := f.Derivative(); ; {
		leads, degrees = append(leads, f[f.Degree()]), append(degrees, f.Degree())
		if err := context.Cause(ctx); err != nil {
			return err
		} else if g.Degree() < 0 {
			break
		}
		_, rest := f.DivMod(g)
		f, g = g, rest.Scale(nf.Int(-1))
	}
	negative, err := e.base.Pari.Negatives(ctx, seq.Map(append(leads, e.b), e.base.Vector))
	if err != nil {
		return err
	}
	for place, bIsNegative := range negative[len(leads)] {
		roots := 0
		for i := 1; i < len(leads); i++ {
			change := negative[i-1][place] ^ negative[i][place] // at +∞
			roots += (change+degrees[i-1]-degrees[i])%2 - change
		}
		if roots == 0 && bIsNegative == 1 {
			return insoluble("a real place")
		}
	}
	return nil
}

// discriminant returns that of the top field, without its sign.
func (e *relative) discriminant() *big.Int {
	_, rest := arith.Divide(e.top.Disc(), e.primes)
	return arith.Quo(e.top.Disc(), rest)
}

// checkAt tests whether b is a local norm times an ell-th power, at the primes above p. The local norms
// are spanned by the norms of generators of the top field's completions modulo ell-th powers.
func (e *relative) checkAt(ctx context.Context, p *big.Int, ell int) error {
	above, err := local.NewPowers(ctx, e.top, local.At(p), ell)
	if err != nil {
		return err
	}
	generators, err := above.Generators(ctx)
	if err != nil {
		return err
	}
	elements := seq.Map(append(seq.Map(generators, func(x nf.Elem) nf.Elem { return x.In(e.top.Field()).Norm() }), e.b), e.base.Vector)
	places, err := e.base.PrimesAbove(ctx, p)
	if err != nil {
		return err
	}
	for _, w := range places {
		classes, err := e.base.Pari.PowerClasses(ctx, w.Prime, ell)
		if err != nil {
			return err
		}
		logs, valuations, err := classes.Logs(ctx, elements)
		if err != nil {
			return err
		}
		// The generators span a subgroup of index prime to ell, so their norms show exactly which
		// power of ell divides the valuation of every norm.
		n, power := len(generators), 1
		for !slices.ContainsFunc(valuations[:n], func(v int) bool { return v%(power*ell) != 0 }) {
			power *= ell
		}
		if valuations[n]%power != 0 || !fp.Field(ell).Span(logs[:n]).Contains(logs[n]) {
			if e.base.Field() == nf.Q {
				return insoluble("the prime " + p.String())
			}
			return insoluble("the prime " + w.String())
		}
	}
	return nil
}
