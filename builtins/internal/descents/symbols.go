package descents

import (
	"cmp"
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/numbers/local"
)

func LocalSymbols() bind.Subject {
	return bind.Subject{Title: "Local symbols", Builtins: []bind.Builtin{{
		Sig: "hilbert_symbol(a, b, P, n = 3)", Help: "The Hilbert symbol of prime order n at the prime ideal P, tame or wild, as a root of unity. " +
			"Away from n it is the power residue symbol of (-1)^(v(a) v(b)) a^v(b)/b^v(a).",
		Example: "K = cyclotomic_field(3); l = 1 - K.gen; hilbert_symbol(1 - l^3, l, primes_above(K, 3)[1])", Output: "w",
		Run: bind.Fn4(hilbertSymbol),
	}, {
		Sig: "hilbert_symbol(a, b, p, n = 2)", Help: "The quadratic Hilbert symbol of two rationals at the prime p, or for p = 0 at the real place: " +
			"1 if z^2 = a x^2 + b y^2 has a point there, and otherwise -1.",
		Example: "[hilbert_symbol(-1, -1, p, 2) for p in [0, 2, 3]]", Output: "[-1, -1, 1]",
		Run: bind.Fn4(rationalHilbertSymbol),
	}, {
		Sig: "localise(a, p, n)", Help: "The class of an element of a field modulo n-th powers above the prime p, for a prime n.",
		Example: "[localise(10, 3, 3).is_trivial, localise(2, 7, 3) == localise(16, 7, 3)]", Output: "[true, true]",
		Run: bind.Fn3(func(ctx context.Context, a nf.Elem, p *big.Int, n int) (localClassValue, error) {
			powers, err := powersAt(ctx, a.Field(), p, n)
			if err != nil {
				return localClassValue{}, err
			}
			return classesOf(powers).of(ctx, a)
		}),
	}}}
}

const maxSymbolOrder = 31

func localPowers(ctx context.Context, order *nf.Order, p *big.Int, n int) (*local.Powers, error) {
	if err := curves.SmallPrime(n, "n"); err != nil {
		return nil, err
	}
	if n > maxSymbolOrder {
		return nil, fault.New(fault.Limit, "local classes are limited to n <= %d", maxSymbolOrder)
	}
	return local.NewPowers(ctx, order, local.Numbered(p), n)
}

// powersAt returns the classes of k modulo n-th powers above a place that the user named.
func powersAt(ctx context.Context, k *nf.Field, p *big.Int, n int) (*local.Powers, error) {
	if err := algebra.CheckPlace(ctx, p); err != nil {
		return nil, err
	}
	var primes []*big.Int
	if v := local.Numbered(p); !v.IsReal() {
		primes = append(primes, v.Prime)
	}
	order, err := k.OrderAt(ctx, primes)
	if err != nil {
		return nil, err
	}
	return localPowers(ctx, order, p, n)
}

func rationalHilbertSymbol(ctx context.Context, a, b *big.Rat, p *big.Int, n int) (int, error) {
	if n != 2 {
		return 0, fault.New(fault.Value, "over Q a Hilbert symbol has order 2; for order %d give a prime ideal of a field with those roots of unity", n)
	}
	if err := algebra.CheckPlace(ctx, p); err != nil {
		return 0, err
	} else if a.Sign() == 0 || b.Sign() == 0 {
		return 0, fault.New(fault.Value, "0 has no class modulo powers")
	}
	return arith.Hilbert(ctx, a, b, p)
}

func hilbertSymbol(ctx context.Context, a, b nf.Elem, w nf.Prime, n int) (nf.Elem, error) {
	k := w.Order.Field()
	a, errA := algebra.MoveTo(k, a)
	b, errB := algebra.MoveTo(k, b)
	if err := cmp.Or(errA, errB); err != nil {
		return a, err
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
	for i, place := range powers.Blocks {
		if err == nil && place.Generator().Equal(w.Generator()) {
			return zeta.Pow(exponents[i]), nil
		}
	}
	return a, cmp.Or(err, fault.New(fault.Internal, "%s is not among the primes above %s", w, w.P))
}
