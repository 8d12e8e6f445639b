package ec

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// This file finds the primes that can be the degree of an isogeny over a number field K.

// Degrees returns primes among which are the degrees of all the isogenies of prime degree from e, and from
// each curve of its class.
func (e *Curve) Degrees(ctx context.Context) ([]int, error) {
	if e.field == nf.Q {
		return IsogenyDegrees, nil
	}
	if d, err := e.Multiplication(ctx); err != nil {
		return nil, err
	} else if d != 0 {
		return nil, fault.New(fault.Unsupported, "%.200s has complex multiplication over its field, "+
			"and so isogenies of infinitely many prime degrees; name a degree", e)
	}
	m, err := e.NearMinimal(ctx)
	if err != nil {
		return nil, err
	}
	candidates, err := m.To.reduciblePrimes(ctx)
	if err != nil {
		return nil, err
	}
	degrees := []int{2, 3}
	for _, p := range candidates {
		if p.BitLen() <= 2 {
			continue
		}
		if possible, err := m.To.mayBeReducibleOverField(ctx, p); err != nil {
			return nil, err
		} else if possible && p.Cmp(arith.Int(maxDegreeOverField)) > 0 {
			return nil, tooLargeDegree(e, p)
		} else if possible {
			degrees = append(degrees, int(p.Int64()))
		}
	}
	return degrees, nil
}

// ClassDegrees returns primes whose isogenies reach every curve of the class.
//
// If K has the complex multiplication, by a field F of discriminant D, it holds the ring class field of each
// curve. So the class number of each order divides [K : F]. A prime p in its conductor makes it a multiple of
// (p - (D/p))/3 at least, and isogenies of those degrees lead up to the maximal order. The curves at that level
// differ by ideal classes, which the primes up to sqrt(|D|/3) generate.
func (e *Curve) ClassDegrees(ctx context.Context) (degrees []int, err error) {
	d, err := e.Multiplication(ctx)
	if err != nil {
		return nil, err
	} else if d == 0 {
		return e.Degrees(ctx)
	}
	half := e.field.Dim() / 2
	for p := range arith.SmallPrimes {
		if p > 3*half+1 && 3*p*p > -d {
			break
		}
		if p == 2 || 3*p*p <= -d || 6*half%(p-big.Jacobi(arith.Int(d), arith.Int(p))) == 0 {
			degrees = append(degrees, p)
		}
	}
	return degrees, nil
}

// frobeniusOverField returns a^2 - 4q for the traces a at some dozens of good primes q of degree 1.
func (e *Curve) frobeniusOverField(ctx context.Context) ([]int, error) {
	return e.frobenius.Get(func() (discriminants []int, err error) {
		const enough, step = 40, 300
		below := map[int]bool{} // conjugate primes often tell the same, so they count once
		for from := 3; len(below) < enough; from += step {
			reductions, err := e.LinearReductions(ctx, from, from+step)
			if err != nil {
				return nil, err
			}
			for _, r := range reductions {
				discriminants = append(discriminants, r.Trace*r.Trace-4*r.Q)
				below[r.Q] = true
			}
		}
		return discriminants, nil
	})
}

// mayBeReducibleOverField makes the test of mayBeReducible at primes of degree 1.
func (e *Curve) mayBeReducibleOverField(ctx context.Context, p *big.Int) (bool, error) {
	discriminants, err := e.frobeniusOverField(ctx)
	irreducible := slices.ContainsFunc(discriminants, func(d int) bool { return big.Jacobi(arith.Int(d), p) < 0 })
	return err == nil && !irreducible, err
}

// Multiplication returns the discriminant of the field by which e has complex multiplication over K, or 0 if it
// has none over K. Each Frobenius lies in the order, so the square of its conductor divides their discriminants.
// The proof is that j is a root of the order's class polynomial.
func (e *Curve) Multiplication(ctx context.Context) (int, error) {
	if e.field.Dim()%2 == 1 {
		return 0, nil
	}
	return multiplicationSlot.Get(&e.Memo, func() (int, error) { return e.findMultiplication(ctx) })
}

var multiplicationSlot lazy.Slot[int]

func (e *Curve) findMultiplication(ctx context.Context) (int, error) {
	discriminants, err := e.frobeniusOverField(ctx)
	if err != nil {
		return 0, err
	}
	common := new(big.Int)
	for _, d := range discriminants {
		common = arith.GCD(common, arith.Int(d))
	}
	// The first order that is tried has the least discriminant, which is that of the field.
	field := 0
	for n := 3; n <= int(common.Int64()); n++ {
		if n%4 == 1 || n%4 == 2 || arith.Residue(common, n) != 0 || !isSquare(-discriminants[0]/n) {
			continue
		}
		if field == 0 {
			field = -n
		}
		h, err := pari.ClassPolynomial(ctx, -n, e.field.Dim()/2)
		if err != nil {
			return 0, err
		}
		if h != nil && nf.Poly(seq.Map(h, nf.Big)).Eval(e.J()).IsZero() {
			if _, ok, err := e.field.Root(ctx, nf.Int(field), 2); !ok {
				return 0, err
			}
			return field, nil
		}
	}
	return 0, nil
}

func isSquare(n int) bool {
	root := int(math.Round(math.Sqrt(float64(n))))
	return root*root == n
}
