package divisorsearch

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/curve/ec"
	"desc/internal/pari"
)

// A ray is a range of real x along which W rises. It starts at a root of F, or at a local minimum.
type ray struct {
	anchor  *big.Int
	sign    int      // of x - anchor
	windows []window // number i is the part on which W <= 2^(i/perOctave); the last is the whole ray
}

// A window is the start of a ray.
type window struct {
	width   float64
	measure float64 // the integral of dx/W, to which its number of points is proportional
}

const (
	// perOctave is the number of windows, and of bands of q, for each factor of 2.
	perOctave = 4
	maxRays   = 3
	// The last ray ends at so many times the size of the roots. A thousandth of the measure lies beyond.
	farthest = 1 << 20
	// maxRootBits keeps F within floating point. No search could cross such a range.
	maxRootBits = 300
)

// rootBits returns about the length of the largest root of F, on a reduced model.
func rootBits(e *ec.Curve) int { return max(e.C4.Bits()/2, e.C6.Bits()/3, e.B2.Bits()) }

// raysOf covers the x at which F is positive.
func raysOf(ctx context.Context, e *ec.Curve, cubic []*big.Int) ([]ray, error) {
	roots, err := pari.RealRoots(ctx, cubic, rootBits(e)+32)
	if err != nil {
		return nil, err
	}
	// An anchor lies just outside, so that rounding loses no x.
	from := func(root *big.Rat, sign int, end *big.Int) ray {
		anchor := arith.Sub(arith.Quo(root.Num(), root.Denom()), arith.Int(sign))
		return newRay(cubic, anchor, sign, end)
	}
	far := new(big.Int).Lsh(arith.Int(farthest), uint(rootBits(e)))
	// With t = 12x + b2, F is a multiple of t^3 - 3 c4 t - 2 c6, which turns at t^2 = c4.
	if len(roots) == 1 && (e.C4.Sign() <= 0 || e.C6.Sign() > 0) {
		return []ray{from(roots[0], 1, far)}, nil
	}
	turn := new(big.Int).Sqrt(e.C4.Num())
	summit := arith.Quo(arith.Sub(arith.Neg(turn), e.B2.Num()), arith.Int(12))
	if len(roots) == 1 {
		valley := new(big.Rat).SetFrac(arith.Sub(turn, e.B2.Num()), arith.Int(12))
		roots = append(roots, valley, valley)
	}
	return []ray{from(roots[0], 1, summit), from(roots[1], -1, summit), from(roots[2], 1, far)}, nil
}

// newRay walks from the anchor to the end in steps that grow by a tenth, and notes where W passes each bound.
func newRay(cubic []*big.Int, anchor *big.Int, sign int, end *big.Int) ray {
	var c [4]float64
	for i, coefficient := range arith.Shift(cubic, anchor) {
		c[i], _ = coefficient.Float64()
	}
	// Next to a root, W^2 at an integer is seldom below the change of F from one integer to the next.
	least := max(math.Abs(c[1]), math.Abs(c[2]), c[3])
	length, _ := arith.Sub(end, anchor).Float64()
	length = max(1, math.Abs(length))
	r := ray{anchor: anchor, sign: sign}
	var w window
	for w.width < length {
		next := min(w.width*1.1+1, length)
		x := float64(sign) * (w.width + next) / 2
		ordinate := math.Sqrt(max(((c[3]*x+c[2])*x+c[1])*x+c[0], least))
		for bound := perOctave * math.Log2(ordinate); float64(len(r.windows)) < bound; {
			r.windows = append(r.windows, w)
		}
		w = window{next, w.measure + (next-w.width)/ordinate}
	}
	r.windows = append(r.windows, w)
	return r
}

// window returns the window of any number.
func (r *ray) window(i int) window {
	if i < 0 {
		return window{}
	}
	return r.windows[min(i, len(r.windows)-1)]
}

// bestSurplus returns the most that (W measure - width)/W^2 can be, for W the bound of a window.
func (r *ray) bestSurplus() (best float64) {
	// Past the last window it rises at most until W measure = 2 width, which is within an octave.
	for i := range len(r.windows) + perOctave {
		w, bound := r.window(i), math.Exp2(float64(i)/perOctave)
		best = max(best, (w.measure-w.width/bound)/bound)
	}
	return best
}
