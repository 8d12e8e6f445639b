package pairing

import (
	"context"
	"math/big"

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
	classes, err := s.Elements(ctx, plan.classes)
	if err != nil {
		return nil, err
	}
	torsors, err := parallel.Map(ctx, cohom.Reps(classes), kernels.Torsor)
	if err != nil {
		return nil, err
	}
	primes := arith.Union(append(seq.Map(torsors, func(t *exchange.Torsor) []*big.Int { return t.Primes }), s.H.Primes)...)
	terms, err := parallel.Map(ctx, primes, func(ctx context.Context, v *big.Int) (fp.Matrix, error) {
		return exchangedTerm(ctx, kernels, local.At(v), torsors, cohom.Reps(s.Basis))
	})
	table := &Table{Matrix: fp.Zero(s.Dim(), s.Dim())}
	for i := 0; i < len(terms) && err == nil; i++ {
		table.add(s.P, local.At(primes[i]), s.P.Mul(plan.change, terms[i], s.Dim()))
	}
	return table, err
}

// exchangedTerm returns the pairings at v of the pushout functions with the columns.
func exchangedTerm(ctx context.Context, k *exchange.Kernels, v local.Place,
	torsors []*exchange.Torsor, columns []nf.Elem) (fp.Matrix, error) {
	if trivial, err := k.AreTrivial(ctx, v, columns); trivial || err != nil {
		return fp.Zero(len(torsors), len(columns)), err
	}
	values, err := seq.Try(torsors, func(t *exchange.Torsor) (fp.Vector, error) { return t.Pushout(ctx, v) })
	if err != nil {
		return nil, err
	}
	return k.Tate(ctx, v, values, columns)
}
