package builtins

import (
	"cmp"
	"context"
	"math/big"

	"desc/internal/fault"
	"desc/internal/local"
	"desc/internal/nf"
)

func localSymbols() subject {
	return subject{title: "Local symbols", builtins: []builtin{{
		sig: "hilbert_symbol(a, b, P, n = 3)", help: "The Hilbert symbol of odd prime order n at the prime ideal P, tame or wild, as a root of unity. " +
			"Away from n it is the power residue symbol of a^v(b)/b^v(a).",
		example: "K = cyclotomic_field(3); l = 1 - K.gen; hilbert_symbol(1 - l^3, l, primes_above(K, 3)[1])", output: "w",
		run: fn4(hilbertSymbol),
	}, {
		sig: "localise(a, p, n)", help: "The class of an element of a field modulo n-th powers above the prime p, for a prime n.",
		example: "[localise(10, 3, 3).is_trivial, localise(2, 7, 3) == localise(16, 7, 3)]", output: "[true, true]",
		run: fn3(func(ctx context.Context, a nf.Elem, p *big.Int, n int) (localClassValue, error) {
			if _, err := knownPrimes(ctx, []*big.Int{p}); err != nil {
				return localClassValue{}, err
			}
			order, err := a.Field().OrderAt(ctx, []*big.Int{p})
			if err != nil {
				return localClassValue{}, err
			}
			powers, err := localPowers(ctx, order, p, n)
			if err != nil {
				return localClassValue{}, err
			}
			return localClassOf(ctx, powers, a)
		}),
	}}}
}

const maxSymbolOrder = 31

func localPowers(ctx context.Context, order *nf.Order, p *big.Int, n int) (*local.Powers, error) {
	if err := smallPrime(n, "n"); err != nil {
		return nil, err
	}
	if n > maxSymbolOrder {
		return nil, fault.New(fault.Limit, "local classes are limited to n <= %d", maxSymbolOrder)
	}
	return local.NewPowers(ctx, order, p, n)
}

func hilbertSymbol(ctx context.Context, a, b nf.Elem, w nf.Prime, n int) (nf.Elem, error) {
	k := w.Order.Field()
	a, errA := moveTo(k, a)
	b, errB := moveTo(k, b)
	if err := cmp.Or(errA, errB); err != nil {
		return a, err
	}
	if n == 2 {
		return a, fault.New(fault.Unsupported, "the order n of the symbol must be odd")
	}
	powers, err := localPowers(ctx, w.Order, w.P, n)
	if err != nil {
		return a, err
	}
	exponents, err := powers.AtPlaces(ctx, a, b)
	if err != nil {
		return a, err
	}
	zeta, _, err := k.RootOfUnity(ctx, n)
	for i, place := range powers.Places {
		if err == nil && place.Generator().Equal(w.Generator()) {
			return zeta.Pow(exponents[i]), nil
		}
	}
	return a, cmp.Or(err, fault.New(fault.Internal, "%s is not among the primes above %s", w, w.P))
}
