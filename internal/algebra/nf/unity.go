package nf

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
)

// CyclotomicPolynomial returns the minimal polynomial of a primitive n-th root of unity, if its degree
// is at most MaxDegree.
func CyclotomicPolynomial(n int) (Poly, error) {
	if n < 1 {
		return nil, fault.New(fault.Value, "a root of unity has order at least 1, not %d", n)
	}
	// Phi_mp(x) is Phi_m(x^p), divided by Phi_m(x) unless p divides m.
	phi := Ints(-1, 1)
	for p, m := 2, 1; m < n; {
		if phi.Degree()*(p-1) > MaxDegree || m%p == 0 && n/m%p == 0 && phi.Degree()*p > MaxDegree {
			return nil, fault.New(fault.Limit, "a root of unity of order %d has degree above %d, the limit for a field", n, MaxDegree)
		}
		if n/m%p != 0 {
			p++
			continue
		}
		next := phi.Compose(Monomial(Int(1), p))
		if m%p != 0 {
			next, _ = next.DivMod(phi)
		}
		phi, m = next, m*p
	}
	return phi, nil
}

// RootsOfUnity returns all the roots of unity in k, as the powers 1, w, w^2, ... of a generator.
func (k *Field) RootsOfUnity(ctx context.Context) ([]Elem, error) {
	generator := k.Int(1)
	for p := range arith.SmallPrimes {
		if p > k.dim+1 {
			break
		} else if k.dim%(p-1) != 0 {
			continue
		}
		highest := k.Int(1)
		for root, ok, err := k.RootOfUnity(ctx, p); ok || err != nil; root, ok, err = k.Root(ctx, root, p) {
			if err != nil {
				return nil, err
			}
			highest = root
		}
		generator = generator.Mul(highest)
	}
	roots := []Elem{k.Int(1)}
	for power := generator; !power.IsOne(); power = power.Mul(generator) {
		roots = append(roots, power)
	}
	return roots, nil
}
