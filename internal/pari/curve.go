package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
	"slices"
	"unsafe"

	"desc/internal/base/fault"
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
	s.knowPrimes(e.Primes)
	return s.withCache(s.call(C.ellinit, s.vec(each(e.A[:], s.rational)...), null, precision(bits)))
}

func (s *session) point(p Point) gen       { return s.vec(s.rational(p[0]), s.rational(p[1])) }
func (s *session) points(list []Point) gen { return s.vec(each(list, s.point)...) }
func (s *session) toPoint(g gen) Point     { return Point{s.toRational(g.at(1)), s.toRational(g.at(2))} }
func (s *session) toPoints(g gen) []Point  { return each(g.items(), s.toPoint) }

const curveBits = 128

// Minimal returns the change [u, r, s, t] to the reduced minimal model.
func (e Curve) Minimal(ctx context.Context) ([]*big.Rat, error) {
	return run(ctx, func(s *session) []*big.Rat {
		slot, change := s.output()
		s.withCache(s.call(C.ellminimalmodel, s.curve(e, curveBits), slot))
		return each(change().items(), s.toRational)
	})
}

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
		return each(primes, func(p *big.Int) Reduction {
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
		invariants = each(t.at(2).items(), s.toSmall)
		return s.toPoints(t.at(3))
	})
	return invariants, generators, err
}

// Traces returns the trace of Frobenius at each prime.
func (e Curve) Traces(ctx context.Context, primes []*big.Int) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		curve := s.curve(e, curveBits)
		return each(primes, func(p *big.Int) *big.Int { return s.toInteger(s.call(C.ellap, curve, s.integer(p))) })
	})
}

// Kernels returns a kernel polynomial for each rational isogeny of prime degree p. The model must be
// short, y^2 = x^3 + Ax + B.
func (e Curve) Kernels(ctx context.Context, p int) ([]Vector, error) {
	return run(ctx, func(s *session) (kernels []Vector) {
		class := s.call(C.ellisomat, s.curve(e, curveBits), long(p), long(0))
		for i, member := range class.at(1).items() {
			if s.toSmall(class.at(2).at(1).at(i+1)) == p {
				slot, _ := s.output()
				h := member.at(2).at(3)
				h = s.call(C.gdeuc, h, s.call(C.RgX_gcd, h, s.call(C.RgX_deriv, h)))
				kernels = append(kernels, s.toVector(s.call(C.Q_primitive_part, h, slot), 0))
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
		return each(slices.DeleteFunc(found, func(p gen) bool { return !s.holds(C.oncurve, curve, p) }), s.toPoint)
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
