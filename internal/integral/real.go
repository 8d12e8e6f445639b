package integral

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// realPlace bounds the share m log(|x|/T) of the height.
//
// Let t kill the torsion and the components of E(R), and let u_i be the logarithm of t P_i over the real period
// omega. Each real pole Q of x gives a target w, the same for t Q. If |x| > T then P or -P lies near some Q, so
//
//	L = n_1 u_1 + ... + n_r u_r + n_0 - w
//
// is not 0 and has omega |L| <= t gamma (T/|x|)^delta. So the share is at most (m/delta) log(t gamma/(omega |L|)).
// Whether Q depends on the P_i does not matter. If it does, one vector has L = 0, and is tried like any other.
type realPlace struct {
	*coordinate
	basis      []ec.Point
	t          int
	poles      nf.Poly // squarefree; its roots are the abscissae of the poles that are not killed by 2
	zeroTarget bool    // whether there are other poles
	logPeriod  float64

	bits               int // the error of each logarithm is below 2^-bits
	turns, targets     []*big.Float
	words, targetWords []uint64 // the same modulo 1, times 2^64
}

func newRealPlace(ctx context.Context, c *coordinate, basis []ec.Point, torsion *ec.Torsion) (*realPlace, error) {
	v := &realPlace{coordinate: c, basis: basis, t: 1}
	if len(torsion.Invariants) > 0 {
		v.t = torsion.Invariants[0]
	}
	all := c.atPoles()
	squarefree, _ := all.DivMod(all.GCD(all.Derivative()))
	halves := squarefree.GCD(c.curve.Cubic())
	v.poles, _ = squarefree.DivMod(halves)
	v.zeroTarget = halves.Degree() > 0 || all.Degree() < len(c.g)-1
	if v.t%2 == 1 && (c.curve.Disc.Sign() > 0 || halves.Degree() > 0) {
		v.t *= 2
	}
	return v, v.needLogs(ctx, 80)
}

// needLogs raises the working precision until the balls are small enough.
func (v *realPlace) needLogs(ctx context.Context, bits int) error {
	if bits <= v.bits {
		return nil
	}
	for working := bits + 128; working < 4*bits+1<<20; working *= 2 {
		if err := v.computeLogs(ctx, bits, working); !errors.Is(err, errImprecise) {
			return err
		}
	}
	return fault.New(fault.Undecided, "the elliptic logarithms on %.200s did not settle", v.curve)
}

func (v *realPlace) computeLogs(ctx context.Context, bits, working int) error {
	c := newCircle(ctx, v.curve, working)
	if c.err != nil {
		return c.err
	}
	turns := seq.Map(v.basis, func(p ec.Point) mp.Ball { return c.turnOf(p, v.t) })
	targets, logPeriod := c.turnsAbove(v.poles, v.t), c.logPeriod()
	if v.zeroTarget {
		targets = append(targets, c.whole(0))
	}
	if slices.ContainsFunc(slices.Concat(turns, targets), func(u mp.Ball) bool { return !(u.Error < -float64(bits)) }) {
		c.fail(errImprecise)
	}
	if c.err != nil {
		return c.err
	}
	middle := func(u mp.Ball) *big.Float { return u.Mid.Re }
	word := func(u *big.Float) uint64 { return zmat.Big(nearest(u, 64)).Wrapped() }
	v.bits, v.logPeriod, v.turns, v.targets = bits, logPeriod, seq.Map(turns, middle), seq.Map(targets, middle)
	v.words, v.targetWords = seq.Map(v.turns, word), seq.Map(v.targets, word)
	return nil
}

// shareAt bounds the share of a point for which each |L| is at least e^logDistance.
func (v *realPlace) shareAt(logDistance float64) float64 {
	return max(0, float64(v.m)/v.delta*(math.Log(float64(v.t))+v.logGamma-v.logPeriod-logDistance))
}

// share follows L as a 64-bit fraction, so that addition wraps by itself. Each word is off by less than 1.
func (v *realPlace) share(n []int) float64 {
	sum, rounding := uint64(0), 1
	for i, c := range n {
		sum, rounding = sum+uint64(c)*v.words[i], rounding+max(c, -c)
	}
	distance := uint64(math.MaxUint64)
	for _, w := range v.targetWords {
		distance = min(distance, sum-w, w-sum, sum+w, -sum-w)
	}
	if distance <= uint64(rounding) {
		return math.Inf(1)
	}
	return v.shareAt(math.Log(float64(distance-uint64(rounding)) * 0x1p-64))
}

// logWindow returns the logarithm of the |L| below which one vector in e^logIndex lies.
func (v *realPlace) logWindow(logIndex float64) float64 {
	return -logIndex - math.Log(2*float64(len(v.targets)))
}

func (v *realPlace) shareOutside(logIndex float64) float64 { return v.shareAt(v.logWindow(logIndex)) }

// region is de Weger's lattice, with the height for the length of n. Its last entry is 2^bits (L + w), with each
// term rounded. That is off by less than the sum of the |n_i|, which is far below slack times the radius.
func (v *realPlace) region(ctx context.Context, h *heights, logHeight, logIndex float64) (*region, error) {
	r := len(v.basis)
	logLength, logWindow := h.logScale+logHeight/2, v.logWindow(logIndex)
	bits := int((logLength - math.Log(float64(r))/2 - logWindow) / math.Ln2)
	if err := v.needLogs(ctx, bits+1); err != nil {
		return nil, err
	}
	last := func(u *big.Float) zmat.Vector { return append(make(zmat.Vector, r), zmat.Big(nearest(u, bits))) }
	rows := seq.Map(append(slices.Clip(v.turns), big.NewFloat(1)), last)
	for i, row := range h.root {
		copy(rows[i], row)
	}
	return &region{
		rows:         rows,
		coefficients: append(zmat.Diagonal(r, zmat.Of(1)), make(zmat.Vector, r)),
		targets:      seq.Map(v.targets, last),
		logRadius:    logSum(2*logLength, 2*(logWindow+float64(bits)*math.Ln2))/2 + slack,
	}, nil
}
