package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
	"slices"
	"unsafe"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Curve is a nonsingular Weierstrass model over Q, with primes that libpari should try before it
// factors anything.
type Curve struct {
	A      [5]*big.Rat
	Primes []*big.Int
}

// Point is an affine point.
type Point [2]*big.Rat

func (s *session) curve(e Curve, bits int) gen {
	if len(e.Primes) > 0 {
		s.knowPrimes(e.Primes)
	}
	return s.withCache(s.call(C.ellinit, s.vec(seq.Map(e.A[:], s.rational)...), null, precision(bits)))
}

func (s *session) point(p Point) gen      { return s.vec(s.rational(p[0]), s.rational(p[1])) }
func (s *session) toPoint(g gen) Point    { return Point{s.toRational(g.at(1)), s.toRational(g.at(2))} }
func (s *session) toPoints(g gen) []Point { return seq.Map(g.items(), s.toPoint) }

const curveBits = 128

// Reduction is the outcome of Tate's algorithm at one prime.
type Reduction struct {
	Prime     *big.Int
	Conductor int // the exponent
	Kodaira   int // 1 for I0, 2 to 4 for II to IV, n+4 for In, and the negatives for their twists
	Tamagawa  int
}

// Reductions runs Tate's algorithm at each prime.
func (e Curve) Reductions(ctx context.Context, primes []*big.Int) ([]Reduction, error) {
	return run(ctx, func(s *session) []Reduction {
		curve := s.curve(e, curveBits)
		return seq.Map(primes, func(p *big.Int) Reduction {
			r := s.call(C.elllocalred, curve, s.integer(p))
			return Reduction{p, s.toSmall(r.at(1)), s.toSmall(r.at(2)), s.toSmall(r.at(4))}
		})
	})
}

// Torsion returns the invariants of the torsion subgroup, largest first, and generators.
func (e Curve) Torsion(ctx context.Context) (invariants []int, generators []Point, err error) {
	generators, err = run(ctx, func(s *session) []Point {
		curve := s.curve(e, curveBits)
		t := s.call(C.elltors, curve)
		for i, g := range t.at(3).items() {
			s.verify(s.holds(C.oncurve, curve, g) && len(s.call(C.ellmul, curve, g, t.at(2).at(i+1)).items()) == 1, "elltors")
		}
		invariants = seq.Map(t.at(2).items(), s.toSmall)
		return s.toPoints(t.at(3))
	})
	return invariants, generators, err
}

// Traces returns the trace of Frobenius at each prime.
func (e Curve) Traces(ctx context.Context, primes []*big.Int) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		curve := s.curve(e, curveBits)
		return seq.Map(primes, func(p *big.Int) *big.Int { return s.toInteger(s.call(C.ellap, curve, s.integer(p))) })
	})
}

// Kernels returns a kernel polynomial for each rational isogeny of odd prime degree p. The model must be
// y^2 = x^3 + Ax + B with integers A and B. libpari's ellisomat takes 12 s to write down the maps of degree 163.
//
// Complex conjugation keeps only two subgroups of order p: those of a real and of an imaginary period over p.
// For a point of order p, px is an algebraic integer. So a subgroup is rational when the polynomial with
// those roots has integer coefficients.
func (e Curve) Kernels(ctx context.Context, p int) ([]Vector, error) {
	// The roots of the cubic are below 2^rootBits, and each px is below p^3 times that.
	const guard = 256
	rootBits := max(e.A[3].Num().BitLen()/2, e.A[4].Num().BitLen()/3) + 3
	return run(ctx, func(s *session) (kernels []Vector) {
		curve, prec := s.realCurve(e, p/2*(rootBits+3*big.NewInt(int64(p)).BitLen())+guard)
		periods := s.call(C.ellR_omega, curve, prec)
		lattice, order := s.call(C.ellperiods, periods, long(0), prec), s.small(p)
		for _, period := range []gen{periods.at(1), s.call(C.gsub, periods.at(2), s.call(C.gconj, periods.at(2)))} {
			roots := make([]gen, p/2)
			for k := range roots {
				z := s.call(C.gmul, period, s.rational(big.NewRat(int64(k+1), int64(p))))
				roots[k] = s.call(C.gmul, order, s.call(C.greal, s.call(C.ellwp, lattice, z, prec)))
			}
			slot, _ := s.output()
			approximate := s.call(C.roots_to_pol, s.vec(roots...), varX)
			rounded := s.call(C.grndtoi, approximate, slot)
			if s.callLong(C.gexpo, s.call(C.gsub, approximate, rounded)) < -guard/2 {
				kernels = append(kernels, s.toVector(s.call(C.ZX_unscale, rounded, order), 0))
			}
		}
		return kernels
	})
}

// SmallPoints returns the affine points whose x has numerator and denominator within the bounds.
func (e Curve) SmallPoints(ctx context.Context, numerator, denominator int) ([]Point, error) {
	return run(ctx, func(s *session) []Point {
		curve := s.curve(e, curveBits)
		found := s.call(C.ellratpoints, curve, s.vec(s.small(numerator), s.small(denominator)), long(0)).items()
		// Its sieve is that of hyperellratpoints, which returns false points.
		return seq.Map(slices.DeleteFunc(found, func(p gen) bool { return !s.holds(C.oncurve, curve, p) }), s.toPoint)
	})
}

// Tabulated returns the coefficients of the curve with a label in Cremona's tables.
func Tabulated(ctx context.Context, label string) ([]*big.Int, error) {
	text := C.CString(label)
	defer C.desc_free(unsafe.Pointer(text))
	a, err := run(ctx, func(s *session) []*big.Int {
		return s.toIntegers(s.call(C.ellsearchcurve, s.call(C.strtoGENstr, gen{(*C.long)(unsafe.Pointer(text))})).at(2))
	})
	switch {
	case hasCode(err, C.e_FILE):
		return nil, fault.New(fault.IO, "the curve %s needs Cremona's tables (Debian: pari-elldata), which reach conductor 500000", label)
	case hasCode(err, C.e_DOMAIN), hasCode(err, C.e_TYPE):
		return nil, fault.New(fault.Value, "Cremona's tables have no curve %s", label)
	}
	return a, err
}

// DivisionPolynomial returns the polynomial whose roots are the x of the points of order n.
func (e Curve) DivisionPolynomial(ctx context.Context, n int) (Vector, error) {
	return run(ctx, func(s *session) Vector {
		return s.toVector(s.call(C.elldivpol, s.curve(e, curveBits), long(n), varX), 0)
	})
}
