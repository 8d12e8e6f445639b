package normeq

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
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
	places, err := local.Of(ctx, e.base, e.primes)
	if err != nil {
		return nil, err
	}
	for _, v := range slices.Concat(places[e.base.Pari.Real:], places[:e.base.Pari.Real]) { // a prime is the more telling
		for ell := 2; ell <= l.Degree() && err == nil; ell++ {
			if l.Degree()%ell == 0 && arith.IsSmallPrime(ell) {
				err = e.checkAt(ctx, v, ell)
			}
		}
	}
	return e, err
}

// discriminant returns that of the top field, without its sign.
func (e *relative) discriminant() *big.Int {
	_, rest := arith.Divide(e.top.Disc(), e.primes)
	return arith.Quo(e.top.Disc(), rest)
}

// checkAt tests whether b is a local norm times an ell-th power at a place of the base. The local norms
// are spanned by the norms of generators of the top field's completions modulo ell-th powers.
func (e *relative) checkAt(ctx context.Context, v local.Place, ell int) error {
	above, err := local.NewPowers(ctx, e.top, v, ell)
	if err != nil {
		return err
	}
	if v.IsReal() { // there every number is a norm, unless all the places above are complex
		negative, err := v.Negatives(ctx, e.b)
		if err == nil && ell == 2 && negative[0] && above.Dim == 0 {
			err = insoluble("a real place")
		}
		return err
	}
	generators, errAbove := above.Generators(ctx)
	below, errBelow := local.NewPowers(ctx, e.base, v, ell)
	if err := cmp.Or(errAbove, errBelow); err != nil {
		return err
	}
	elements := append(seq.Map(generators, func(x nf.Elem) nf.Elem { return x.In(e.top.Field()).Norm() }), e.b)
	logs, errLogs := below.Logs(ctx, elements...)
	valuations, err := v.Valuations(ctx, elements...)
	if err := cmp.Or(errLogs, err); err != nil {
		return err
	}
	// The generators span a subgroup of index prime to ell, so their norms show exactly which
	// power of ell divides the valuation of every norm.
	n, power := len(generators), 1
	for !slices.ContainsFunc(valuations[:n], func(valuation int) bool { return valuation%(power*ell) != 0 }) {
		power *= ell
	}
	if valuations[n]%power != 0 || !below.P.Span(logs[:n]).Contains(logs[n]) {
		return insoluble("the prime " + v.String())
	}
	return nil
}
