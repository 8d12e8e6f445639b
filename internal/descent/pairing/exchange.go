package pairing

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/exchange"
	"desc/internal/descent/lift"
	"desc/internal/numbers/local"
)

// byExchange returns the pairing on the basis of a Selmer group, with the rows of known points taken as 0.
func byExchange(ctx context.Context, s *cohom.Selmer, plan sparseBasis) (*Table, error) {
	for _, digits := range plan.digits {
		if err := lift.CheckField(int(s.P), digits); err != nil {
			return nil, err
		}
	}
	kernels, err := exchange.KernelsOf(ctx, s.H)
	if err != nil {
		return nil, err
	}
	torsors, err := parallel.Map(ctx, plan.classes, func(ctx context.Context, exponents fp.Vector) (*exchange.Torsor, error) {
		c, err := s.H.Product(ctx, s.Basis, exponents)
		if err != nil {
			return nil, err
		}
		return kernels.Torsor(ctx, c.Rep())
	})
	if err != nil {
		return nil, err
	}
	primes := arith.Union(append(seq.Map(torsors, func(t *exchange.Torsor) []*big.Int { return t.Primes }), s.H.Primes)...)
	symbols, err := newSymbols(ctx, kernels, primes, cohom.Reps(s.Basis))
	if err != nil {
		return nil, err
	}
	terms, err := parallel.Map(ctx, primes, func(ctx context.Context, v *big.Int) (fp.Matrix, error) {
		return symbols.term(ctx, local.At(v), torsors)
	})
	table := &Table{Matrix: fp.Zero(s.Dim(), s.Dim())}
	for i := 0; i < len(terms) && err == nil; i++ {
		table.add(s.P, local.At(primes[i]), s.P.Mul(plan.change, terms[i], s.Dim()))
	}
	return table, err
}

// symbols takes the local Tate pairings with some Selmer classes, the columns.
type symbols struct {
	*exchange.Kernels
	columns []nf.Elem  // in K
	order   *nf.Order  // of N, maximal at the tame primes that are needed
	small   []*big.Int // the primes other than p of the generators of the local classes of K' at p, and of the group
	scale   int        // turns an exponent of N's own root of unity into one of the Weil pairing
}

func newSymbols(ctx context.Context, k *exchange.Kernels, primes []*big.Int, columns []nf.Elem) (*symbols, error) {
	p, dual := int(k.H.P), k.H.Dual
	root, _, err := k.N.RootOfUnity(ctx, p)
	if err != nil {
		return nil, err
	}
	s := &symbols{Kernels: k, columns: columns, order: dual.Order}
	s.scale = k.H.P.Inv(slices.IndexFunc(root.Powers(p), k.Zeta.Equal))
	if k.N == dual.Field() {
		return s, nil
	}
	wild, err := dual.Powers(ctx, local.At(arith.Int(p)))
	if err != nil {
		return nil, err
	}
	generators, err := wild.Generators(ctx)
	if err != nil {
		return nil, err
	}
	support, err := dual.Order.SupportOf(ctx, new(arith.Primes), generators...)
	if err != nil {
		return nil, err
	}
	isWild := func(q *big.Int) bool { return arith.Equals(q, p) }
	s.small = slices.DeleteFunc(arith.Union(support, k.H.Primes), isWild)
	absolute, err := k.N.Absolute(ctx)
	if err != nil {
		return nil, err
	}
	s.order, err = absolute.LocalOrder(ctx, slices.DeleteFunc(arith.Union(s.small, primes), isWild))
	return s, err
}

// matters reports whether some column is not trivial at v.
func (s *symbols) matters(ctx context.Context, v local.Place) (bool, error) {
	powers, err := s.H.Powers(ctx, v)
	if err != nil {
		return false, err
	}
	logs, err := powers.Logs(ctx, s.columns...)
	return err == nil && s.H.P.Rank(logs) > 0, err
}

// term returns the pairings at v of the pushout functions with the columns.
func (s *symbols) term(ctx context.Context, v local.Place, torsors []*exchange.Torsor) (fp.Matrix, error) {
	term := fp.Zero(len(torsors), len(s.columns))
	if ok, err := s.matters(ctx, v); !ok {
		return term, err
	}
	at, err := s.H.At(ctx, v)
	if err != nil {
		return nil, err
	}
	order := s.order
	if v.Divides(int(s.H.P)) {
		order = s.H.Dual.Order
	}
	powers, err := local.NewPowers(ctx, order, v, int(s.H.P))
	if err != nil {
		return nil, err
	}
	values := fp.Zero(len(torsors), powers.Dim)
	for i, t := range torsors {
		if arith.Contains(t.Primes, v.Prime) || arith.Contains(s.H.Primes, v.Prime) {
			if values[i], err = t.Pushout(ctx, at, powers); err != nil {
				return nil, err
			}
		}
	}
	if order == s.order {
		return term, s.add(ctx, term, 1, powers, values)
	}
	// The wild symbol of N is costly. That of a global element with small primes is the inverse of its tame ones.
	global, err := powers.Representatives(ctx, values)
	if err != nil {
		return nil, err
	}
	for _, q := range s.small {
		if ok, err := s.matters(ctx, local.At(q)); err != nil {
			return nil, err
		} else if !ok {
			continue
		}
		if powers, err = local.NewPowers(ctx, s.order, local.At(q), int(s.H.P)); err != nil {
			return nil, err
		}
		if values, err = powers.Logs(ctx, global...); err != nil {
			return nil, err
		}
		if err := s.add(ctx, term, -1, powers, values); err != nil {
			return nil, err
		}
	}
	return term, nil
}

// add adds a multiple of the pairings of some local classes of N with the columns.
func (s *symbols) add(ctx context.Context, term fp.Matrix, multiple int, powers *local.Powers, left fp.Matrix) error {
	right, err := powers.Logs(ctx, seq.Map(s.columns, s.Embed)...)
	if err != nil {
		return err
	}
	pairings, err := tate(ctx, powers, left, right)
	for i, row := range pairings {
		s.H.P.AddTo(term[i], multiple*s.scale, row)
	}
	return err
}
