package integral

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
)

// finitePlace bounds the share of a prime p in the denominator of x = alpha X + beta, on a minimal model.
//
// If p^(2e) is the power of p in the denominator of X, and e > 0, then P reduces to O. The logarithm kills the
// torsion and lowers no valuation there, so the sum of the n_i log P_i has a valuation of at least e.
type finitePlace struct {
	curve   *ec.Curve
	basis   []ec.Point
	p       *big.Int
	logP    float64
	factors []int // their product takes E(Q_p) into the kernel of reduction
	// The power of p in the denominator of x is at most fixed + max(0, 2e - offset).
	fixed, offset int

	kernel         [][]int // a lower triangular basis of a lattice that holds each n whose P may reduce to O
	logKernelIndex float64
	least          int         // the least valuation of the logarithms of that basis
	digits         int         // the precision of logs
	logs           zmat.Vector // those logarithms over p^least
	short          zmat.Vector // the same modulo shortModulus
	shortModulus   zmat.Int
	rest           []int // room for share
}

// maxTabulated is the largest prime for which the points modulo p are listed.
const maxTabulated = 20_000

func newFinitePlace(ctx context.Context, c *coordinate, basis []ec.Point, torsion *ec.Torsion,
	p *big.Int) (*finitePlace, error) {
	v := &finitePlace{curve: c.curve, basis: basis, p: p, logP: arith.LogAbs(p), rest: make([]int, len(basis))}
	alpha, beta := c.g[1][0].Div(c.g[0][1]), c.g[0][0].Div(c.g[0][1])
	if v.fixed = max(0, -alpha.Valuation(p)); !beta.IsZero() {
		v.fixed = max(v.fixed, -beta.Valuation(p))
	}
	v.offset = alpha.Valuation(p) + v.fixed
	reduction, err := c.curve.ReductionAt(ctx, p)
	if err != nil {
		return nil, err
	}
	traces, err := c.curve.Pari().Traces(ctx, []*big.Int{p})
	if err != nil {
		return nil, err
	}
	smooth := int(arith.Sub(p, traces[0]).Int64())
	if reduction.Conductor == 0 {
		smooth++
	}
	v.factors, v.kernel = []int{reduction.Tamagawa, smooth}, seq.Map(zmat.Diagonal(len(basis), zmat.Of(1)), small)
	if reduction.Conductor == 0 && p.Int64() <= maxTabulated {
		v.findKernel(torsion)
	}
	digits := int(28/v.logP) + 1 // so that a logarithm seldom vanishes by chance
	if err := v.needLogs(ctx, digits); err != nil {
		return nil, err
	}
	v.shortModulus = zmat.Big(p).Pow(digits)
	v.short = zmat.Mod(v.logs, v.shortModulus)
	return v, nil
}

// findKernel finds the n whose point is a torsion point modulo p. It lists the group that the torsion and the first
// generators give there, so that the position of a point has its coefficients as digits.
func (v *finitePlace) findKernel(torsion *ec.Torsion) {
	type point = grouplaw.Point[int]
	residue := func(a nf.Elem) int { return int(arith.RatMod(a.Rat(), v.p).Int64()) }
	a := seq.Map(v.curve.Ainvs(), residue)
	law := grouplaw.Law[int]{K: grouplaw.Residues(v.p.Int64()), A1: a[0], A2: a[1], A3: a[2], A4: a[3]}
	reduce := func(p ec.Point) point {
		if p.IsZero() || arith.Mod(p.X.Den(), v.p).Sign() == 0 {
			return point{}
		}
		return grouplaw.Affine(residue(p.X), residue(p.Y))
	}
	var group []point
	positions := map[point]int{}
	add := func(p point) {
		if _, listed := positions[p]; !listed {
			positions[p], group = len(group), append(group, p)
		}
	}
	for _, p := range torsion.Points {
		add(reduce(p))
	}
	finite := len(group)
	for i, generator := range seq.Map(v.basis, reduce) {
		subgroup, multiple, order := group, generator, 1
		position, listed := positions[multiple]
		for ; !listed; position, listed = positions[multiple] {
			for _, p := range subgroup {
				add(law.Add(p, multiple))
			}
			multiple, order = law.Add(multiple, generator), order+1
		}
		position /= finite
		for j := range i {
			v.kernel[i][j], position = -(position % v.kernel[j][j]), position/v.kernel[j][j]
		}
		v.kernel[i][i], v.logKernelIndex = order, v.logKernelIndex+math.Log(float64(order))
	}
}

// needLogs raises the working precision until the logarithms have that many digits from p^least on.
func (v *finitePlace) needLogs(ctx context.Context, digits int) error {
	for guard := 12 + int(60/v.logP); digits > v.digits; guard *= 2 {
		if guard > 1<<20 {
			return fault.New(fault.Undecided, "the %s-adic logarithms on %.200s did not settle", v.p, v.curve)
		}
		k := newPadicField(v.p, digits+guard)
		var logs []*padic
		for _, p := range v.basis {
			if logs = append(logs, k.logarithm(v.curve, p, v.factors)); ctx.Err() != nil {
				return context.Cause(ctx)
			}
		}
		logs = seq.Map(v.kernel, func(row []int) *padic {
			sum := k.integer(new(big.Int))
			for i, n := range row {
				sum = k.Add(sum, k.Mul(k.integer(arith.Int(n)), logs[i]))
			}
			return sum
		})
		least := slices.Min(seq.Map(logs, func(a *padic) int { return a.v }))
		known := slices.Min(seq.Map(logs, func(a *padic) int { return a.precision })) - least
		if !k.lost && known >= digits {
			v.least, v.digits = least, known
			v.logs = seq.Map(logs, func(a *padic) zmat.Int { return zmat.Big(k.over(a, least)) })
		}
	}
	return nil
}

// shareAt bounds the share of a point whose logarithm has the valuation least + depth.
func (v *finitePlace) shareAt(depth int) float64 {
	return float64(max(0, 2*(v.least+depth)-v.offset)) * v.logP
}

func (v *finitePlace) share(n []int) float64 {
	copy(v.rest, n)
	for i, row := range slices.Backward(v.kernel) {
		if v.rest[i]%row[i] != 0 {
			return 0
		}
		v.rest[i] /= row[i]
		for j, entry := range row[:i] {
			v.rest[j] -= v.rest[i] * entry
		}
	}
	var sum zmat.Int
	for i, c := range v.rest {
		sum = sum.Add(v.short[i].Times(c))
	}
	if v.shortModulus.Divides(sum) {
		return math.Inf(1)
	}
	depth := 0
	for p := zmat.Big(v.p); p.Divides(sum); depth++ {
		sum = sum.Quo(p)
	}
	return v.shareAt(depth)
}

// depth returns the k for which the vectors of the kernel with a valuation of least + k or more have about the
// given index, or a larger one.
func (v *finitePlace) depth(logIndex float64) int {
	return max(0, int(math.Ceil((logIndex-v.logKernelIndex)/v.logP)))
}

func (v *finitePlace) shareOutside(logIndex float64) float64 {
	if k := v.depth(logIndex); k > 0 {
		return v.shareAt(k - 1)
	}
	return 0
}

// region is the lattice of those vectors, with the height for its length.
func (v *finitePlace) region(ctx context.Context, h *heights, logHeight, logIndex float64) (*region, error) {
	k, p := v.depth(logIndex), zmat.Big(v.p)
	if err := v.needLogs(ctx, k); err != nil {
		return nil, err
	}
	modulus, rows := p.Pow(k), zmat.Diagonal(len(v.basis), zmat.Of(1))
	if k > 0 {
		unit := slices.IndexFunc(v.logs, func(a zmat.Int) bool { return !p.Divides(a) })
		inverse, _ := v.logs[unit].Mod(modulus).InverseMod(modulus)
		for i, a := range v.logs {
			rows[i][unit] = a.Mul(inverse).Neg().Mod(modulus)
		}
		rows[unit][unit] = modulus
	}
	coefficients := zmat.Mul(rows, seq.Map(v.kernel, func(row []int) zmat.Vector { return zmat.Ints(row...) }))
	return &region{
		rows:         zmat.Mul(coefficients, h.root),
		coefficients: coefficients,
		targets:      zmat.Zero(1, len(v.basis)),
		logRadius:    h.logScale + logHeight/2 + slack,
	}, nil
}
