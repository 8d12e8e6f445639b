package integral

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// A linearForm ties the height of an integral point P = sum n_i P_i + torsion to the size of
//
//	L = n_1 u_1 + ... + n_r u_r + m omega.
//
// Here omega is the real period, t is a number that kills the torsion and the components of E(R), and u_i is
// the elliptic logarithm of t P_i, between -omega/2 and omega/2. Heights are near log H(x).
//
// First, h(P) <= log max(|x|, s) + mu for any s >= 1, with mu as in newLinearForm.
//
// Second, take s at least twice each root of g = 4x^3 + b2 x^2 + 2 b4 x + b6. If x > s then g(x) >= 4(x - s/2)^3,
// and the logarithm z of P, the integral of dx/sqrt(g) from x to infinity, has |z| <= sqrt(2/x). For some
// integer m we have L = tz, which is not 0. Together, with kappa = mu + log(2t^2):
//
//	h(P) <= kappa - 2 log|L|.
type linearForm struct {
	curve   *ec.Curve
	basis   []ec.Point
	torsion *ec.Torsion
	t       int
	gram    [][]float64 // the height pairing of the basis
	squares [][]float64 // the same, as a sum of squares
	logS    float64
	mu      float64
	kappa   float64

	bits int          // the precision of u, relative to omega
	u    []*big.Float // u_1, ..., u_r and omega
}

// slack is added to each bound that is computed in floating point. It is far above the rounding errors.
const slack = 1e-6

func newLinearForm(ctx context.Context, e *ec.Curve, basis []ec.Point, torsion *ec.Torsion) (*linearForm, error) {
	l := &linearForm{curve: e, basis: basis, torsion: torsion, t: 1}
	if len(torsion.Invariants) > 0 {
		l.t = torsion.Invariants[0]
	}
	if l.t%2 == 1 {
		l.t *= mordell.Components(e)
	}
	gram, err := mordell.HeightMatrix(ctx, e, basis, 64)
	if err != nil {
		return nil, err
	}
	l.gram = nf.Each(gram, func(row []*big.Float) []float64 { return nf.Each(row, toFloat) })
	if l.squares = completeSquares(l.gram); l.squares == nil {
		return nil, fault.New(fault.Internal, "the height pairing of %.200v on %.200s is not positive", basis, e)
	}
	// size(b, w) is |b|/s^w. A root x of g has 4 <= |b2|/|x| + 2|b4|/|x|^2 + |b6|/|x|^3, so s is large enough
	// once that fails at |x| = s/2.
	size := func(b nf.Elem, weight float64) float64 { return math.Exp(arith.LogAbs(b.Num()) - weight*l.logS) }
	for 2*size(e.B2, 1)+8*size(e.B4, 2)+8*size(e.B6, 3) > 4-slack {
		l.logS += 0.05
	}
	// Let M be the larger of the numerator of x and s times its denominator. By the duplication formula,
	// doubling a point takes M to at most e^(3 mu) M^4. The height is the limit of log M / 4^n, so it is at
	// most log M + 3 mu (1/4 + 1/16 + ...).
	numerator := 1 + size(e.B4, 2) + 2*size(e.B6, 3) + size(e.B8, 4)
	denominator := 4 + size(e.B2, 1) + 2*size(e.B4, 2) + size(e.B6, 3)
	l.mu = math.Log(max(numerator, denominator))/3 + slack
	l.kappa = l.mu + math.Log(float64(2*l.t*l.t))
	return l, l.needLogs(ctx, 128)
}

func toFloat(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}

// smallHeight bounds the heights of the integral points with |x| <= s, to which L does not apply.
func (l *linearForm) smallHeight() float64 { return l.logS + l.mu }

func (l *linearForm) omega() *big.Float { return l.u[len(l.basis)] }

// logOf returns the logarithm of a positive number of any size.
func logOf(x *big.Float) float64 {
	mantissa := new(big.Float)
	exponent := x.MantExp(mantissa)
	return math.Log(toFloat(mantissa)) + float64(exponent)*math.Ln2
}

// needLogs makes the logarithms right to within omega/2^bits. libpari loses precision on a curve with close
// roots, or at a point near the 2-torsion, so they are computed with more and more bits until two runs agree.
func (l *linearForm) needLogs(ctx context.Context, bits int) error {
	if bits <= l.bits {
		return nil
	}
	var coarse []*big.Float
	for guard := 200 + 2*l.curve.Disc.Bits(); guard < 1<<20; guard *= 2 {
		omega, fine, err := l.curve.Pari().EllipticLogs(ctx, nf.Each(l.basis, ec.PariPoint), bits+guard)
		if err != nil {
			return err
		}
		for _, z := range fine {
			z.Mul(z, big.NewFloat(float64(l.t)))
			z.Sub(z, new(big.Float).Mul(omega, new(big.Float).SetInt(nearest(new(big.Float).Quo(z, omega)))))
		}
		fine = append(fine, omega)
		agree := coarse != nil
		for i, z := range coarse {
			difference := new(big.Float).Sub(z, fine[i])
			agree = agree && (difference.Sign() == 0 || difference.MantExp(nil) < omega.MantExp(nil)-bits-8)
		}
		if agree {
			l.bits, l.u = bits, fine
			return nil
		}
		coarse = fine
	}
	return fault.New(fault.Undecided, "the elliptic logarithms on %.200s did not settle", l.curve)
}

// nearest returns the integer nearest to x.
func nearest(x *big.Float) *big.Int {
	n, _ := new(big.Float).Add(x, big.NewFloat(float64(x.Sign())/2)).Int(nil)
	return n
}

// completeSquares writes a positive definite form as the sum over i of q[i][i] (v_i + sum of q[i][j] v_j
// for j > i)^2. It returns nil if the form is not positive definite.
func completeSquares(gram [][]float64) [][]float64 {
	q := nf.Each(gram, func(row []float64) []float64 { return append([]float64(nil), row...) })
	for i, pivot := range q {
		if !(pivot[i] > 0) {
			return nil
		}
		for j := i + 1; j < len(q); j++ {
			for k := j; k < len(q); k++ {
				q[j][k] -= pivot[j] * pivot[k] / pivot[i]
			}
			pivot[j] /= pivot[i]
		}
	}
	return q
}

// coefficientBounds returns for each i a bound on |n_i| for the points of height at most e^logHeight.
// It is the square root of that height times entry (i, i) of the inverse of the height pairing.
func (l *linearForm) coefficientBounds(logHeight float64) []*big.Int {
	r := len(l.basis)
	bounds := make([]*big.Int, r)
	for i := range r {
		// Write n_i as a combination of the linear forms that are squared, and use Cauchy-Schwarz.
		weights, inverse := make([]float64, r), 0.0
		weights[i] = 1
		for j := i; j < r; j++ {
			inverse += weights[j] * weights[j] / l.squares[j][j]
			for k := j + 1; k < r; k++ {
				weights[k] -= weights[j] * l.squares[j][k]
			}
		}
		bounds[i] = floorExp((logHeight+math.Log(inverse))/2 + slack)
	}
	return bounds
}

// floorExp returns the integer part of e^x.
func floorExp(x float64) *big.Int {
	whole, fraction := math.Modf(x / math.Ln2)
	n, _ := new(big.Float).SetMantExp(big.NewFloat(math.Exp2(fraction)), int(whole)).Int(nil)
	return n
}

// sumBound returns t + the sum of the bounds. As |L| and the |u_i| are at most t omega/2 and omega/2, half
// of it bounds |m|.
func (l *linearForm) sumBound(bounds []*big.Int) *big.Int {
	sum := arith.Int(l.t)
	for _, n := range bounds {
		sum.Add(sum, n)
	}
	return sum
}
