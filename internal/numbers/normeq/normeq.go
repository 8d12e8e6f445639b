// Package normeq solves norm equations, above all N(xi) = b for xi in K[t]/(t^3 - a).
//
// Every solution is verified. An error of kind fault.Insoluble never rests on GRH; a search
// that fails gives fault.Undecided, and one that is out of reach fault.Limit.
//
// Factoring apart, the cost of Solve over a quadratic field hardly depends on a and b: it is a few
// milliseconds, plus a few microseconds times |disc K|. Quick tells the two regimes apart.
package normeq

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

// Method names a way to solve a norm equation. The empty name lets Solve choose.
type Method string

// The methods.
const (
	Lattice   Method = "lattice"   // pure cubic extensions of Q and quadratic fields, with no class group
	Reduction Method = "reduction" // van Beek's descent, for pure cubic extensions of Q, Q(i) and Q(ζ3)
	SUnits    Method = "sunits"    // any extension whose class group can be computed
)

// Options guide Solve. The zero value is the default.
type Options struct {
	Method Method
	Primes *arith.Primes // primes to divide by before factoring; nil for none, and no proofs of primality
}

// complete checks the method and supplies an empty list of primes.
func (opt Options) complete() (Options, error) {
	if opt.Primes == nil {
		opt.Primes = &arith.Primes{Probable: true}
	}
	switch opt.Method {
	case "", Lattice, Reduction, SUnits:
		return opt, nil
	}
	return opt, fault.New(fault.Value, "there is no method %q; choose %q, %q or %q", opt.Method, Lattice, Reduction, SUnits)
}

// Quick reports whether Solve over k is expected to take well under a second, whatever a and b are,
// once their primes are known: k is Q, or quadratic with |disc| at most 10^5.
func Quick(ctx context.Context, k *nf.Field) bool {
	r, err := newRing(ctx, k, &arith.Primes{Probable: true})
	return err == nil && r.disc.CmpAbs(big.NewInt(100_000)) <= 0
}

// Solve returns xi in nf.Radical(K, 3, a, "t") with norm b, where K is the common field of a and b;
// a may be a cube. If there is none, the error is a fault.Insoluble that names a prime at which
// there is no local solution.
func Solve(ctx context.Context, a, b nf.Elem, opt Options) (nf.Elem, error) {
	k := nf.Common(a.Field(), b.Field())
	if k == nil {
		return nf.Elem{}, fault.New(fault.Value, "a and b lie in unrelated fields, %s and %s", a.Field(), b.Field())
	}
	l, err := Radical(k, a, "t")
	if err != nil {
		return nf.Elem{}, err
	}
	return SolveIn(ctx, l, b, opt)
}

// Radical returns k[name]/(name^3 - a), and refuses an a that is not invertible.
func Radical(k *nf.Field, a nf.Elem, name string) (*nf.Field, error) {
	if !a.IsUnit() {
		return nil, fault.New(fault.Value, "a norm equation needs a nonzero a, in a field")
	}
	return nf.Radical(k, 3, a, name), nil
}

// SolveIn returns an element of l whose norm to the base of l is b. Unless it is defined by t^3 - a,
// l must be a field.
func SolveIn(ctx context.Context, l *nf.Field, b nf.Elem, opt Options) (nf.Elem, error) {
	b, opt, err := prepare(l, b, opt)
	if err != nil {
		return nf.Elem{}, err
	}
	xi, err := dispatch(ctx, l, b, opt)
	if err != nil {
		return nf.Elem{}, err
	}
	if !xi.Norm().Equal(b) {
		return nf.Elem{}, fault.New(fault.Internal, "the solution for b = %s in %s has the wrong norm", b, l.Key())
	}
	return xi, nil
}

// prepare checks the arguments, and returns b as an element of the base.
func prepare(l *nf.Field, b nf.Elem, opt Options) (nf.Elem, Options, error) {
	if l == nf.Q {
		return b, opt, fault.New(fault.Value, "a norm equation needs an extension, and Q extends nothing")
	}
	b, ok := b.Lowest().Down(l.Base())
	switch {
	case !ok:
		return b, opt, fault.New(fault.Value, "%s is not in %s, the base of %s", b, l.Base(), l)
	case b.IsZero():
		return b, opt, fault.New(fault.Value, "a norm equation needs a nonzero b")
	}
	opt, err := opt.complete()
	return b, opt, err
}

// radicandOf returns a, and whether l is defined by t^3 - a.
func radicandOf(l *nf.Field) (nf.Elem, bool) {
	f := l.Modulus()
	return f[0].Neg(), f.Degree() == 3 && f[1].IsZero() && f[2].IsZero()
}

func dispatch(ctx context.Context, l *nf.Field, b nf.Elem, opt Options) (nf.Elem, error) {
	a, isPure := radicandOf(l)
	switch {
	case opt.Method == SUnits:
		return bySUnits(ctx, l, b, opt.Primes, math.MaxInt)
	case opt.Method == Reduction:
		descent, err := Descend(ctx, l, b, opt.Primes)
		if err != nil {
			return nf.Elem{}, err
		}
		return descent.Expand(), nil
	case opt.Method == "" && (!isPure || l.Base().Dim() > 2):
		return bySUnits(ctx, l, b, opt.Primes, defaultDiscBits)
	case !isPure:
		return nf.Elem{}, notPure(Lattice)
	}
	e, err := newEquation(ctx, l.Base(), a, b, opt.Primes)
	if err != nil {
		return nf.Elem{}, err
	}
	// The lattice is cheaper than any class group, or else it gives up within seconds.
	xi, err := e.solve(ctx)
	if err == nil {
		return l.FromCoeffs(xi[:]...), nil
	}
	if opt.Method == "" && gaveUp(err) {
		if xi, err := bySUnits(ctx, l, b, opt.Primes, defaultDiscBits); !gaveUp(err) {
			return xi, err
		}
	}
	return nf.Elem{}, err
}

func notPure(method Method) error {
	return fault.New(fault.Unsupported, "the method %q needs an extension defined by t^3 - a", method)
}

func gaveUp(err error) bool { return fault.Is(err, fault.Undecided) || fault.Is(err, fault.Limit) }

// IsNorm reports whether SolveIn has a solution to find. In prime degree an element that is a norm
// everywhere locally is a norm, so nothing is solved; in other degrees the answer may be undecided.
func IsNorm(ctx context.Context, l *nf.Field, b nf.Elem, known *arith.Primes) (bool, error) {
	b, opt, err := prepare(l, b, Options{Primes: known})
	if err != nil {
		return false, err
	}
	switch a, isPure := radicandOf(l); {
	case isPure && l.Base().Dim() <= 2:
		err = checkSoluble(ctx, l.Base(), a, b, opt.Primes)
	case arith.IsSmallPrime(l.Degree()):
		if _, found, failure := obviousSolution(ctx, l, b); found || failure != nil {
			return found, failure
		}
		_, err = newRelative(ctx, l, b, opt.Primes)
	default:
		_, err = SolveIn(ctx, l, b, opt)
	}
	if fault.Is(err, fault.Insoluble) {
		return false, nil
	}
	return err == nil, err
}

func checkSoluble(ctx context.Context, k *nf.Field, a, b nf.Elem, known *arith.Primes) error {
	e, err := newEquation(ctx, k, a, b, known)
	if err == nil {
		_, err = e.solveLocally(ctx)
	}
	return err
}

// insoluble reports a local obstruction.
func insoluble(place string) error {
	return fault.New(fault.Insoluble, "the norm equation has no solution: there is none locally at %s", place)
}
