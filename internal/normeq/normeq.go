// Package normeq solves norm equations, above all N(xi) = b for xi in K[t]/(t^3 - a).
package normeq

import (
	"context"

	"desc/internal/arith"
	"desc/internal/fault"
	"desc/internal/nf"
)

// Method names a way to solve a norm equation. The empty name lets Solve choose.
type Method string

// The methods.
const (
	Lattice Method = "lattice" // over Q and quadratic fields, with no class group
)

// Options guide Solve. The zero value is the default.
type Options struct {
	Method Method
	Primes *arith.Primes // primes to divide by before factoring; nil for none
}

func (opt Options) primes() *arith.Primes {
	if opt.Primes == nil {
		return &arith.Primes{Probable: true}
	}
	return opt.Primes
}

// Solve returns xi in nf.Radical(K, 3, a, "t") with norm b, where K is the common field of a and b;
// a may be a cube. If there is none, the error is a fault.Insoluble that names a prime at which
// there is no local solution.
func Solve(ctx context.Context, a, b nf.Elem, opt Options) (nf.Elem, error) {
	k, err := commonField(a, b)
	if err != nil {
		return nf.Elem{}, err
	}
	if opt.Method != "" && opt.Method != Lattice {
		return nf.Elem{}, fault.New(fault.Value, "there is no method %q for norm equations", opt.Method)
	}
	coeffs, err := byLattice(ctx, k, a, b, opt.primes())
	if err != nil {
		return nf.Elem{}, err
	}
	if !(pure{a, nf.Int(1)}).norm(coeffs).Equal(b) {
		return nf.Elem{}, fault.New(fault.Internal, "the solution for a = %s, b = %s over %s has the wrong norm", a, b, k.Key())
	}
	return nf.Radical(k, 3, a, "t").FromCoeffs(coeffs[:]...), nil
}

func commonField(a, b nf.Elem) (*nf.Field, error) {
	k := nf.Common(a.Field(), b.Field())
	switch {
	case k == nil:
		return nil, fault.New(fault.Value, "a and b lie in unrelated fields, %s and %s", a.Field(), b.Field())
	case a.IsZero() || b.IsZero():
		return nil, fault.New(fault.Value, "a norm equation needs nonzero a and b")
	}
	return k, nil
}

// insoluble reports a local obstruction.
func insoluble(place string) error {
	return fault.New(fault.Insoluble, "the norm equation has no solution: there is none locally at %s", place)
}
