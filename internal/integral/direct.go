package integral

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/model/squaresieve"
)

// A direct search solves a cover without generators. It tries each x with |x| <= limit on w^2 = G(x), where x is
// measured from the mean of the roots of G. Beyond the limit there is no real point, or Runge's method applies:
// a function that is an integer at each solution is at most values in size, and each value gives an equation in x.
type direct struct {
	*cover
	shift, g      nf.Poly // x + centre, and G after it
	limit, values int
	function      *rungeFunction // nil for a bounded curve
	seconds       float64        // as predicted
}

// The costs in seconds of one x in the sieve, and of one value of the function.
const perAbscissa, perValue = 1e-11, 2e-8

// planDirect returns the cheapest direct search. It takes for ever if none applies.
func planDirect(ctx context.Context, c *cover) (*direct, error) {
	best := &direct{cover: c, shift: centring(c.G), seconds: math.Inf(1)}
	best.g = c.G.Compose(best.shift)
	g := sizesOf(best.g)
	if best.g.Degree() == 4 && best.g[4].Sign() < 0 {
		best.consider(nil, g.threshold(), math.Inf(-1))
		return best, nil
	}
	functions, err := best.rungeFunctions(ctx)
	for _, f := range functions {
		for logX := f.d.threshold(); logX < math.Log(squaresieve.MaxSide); logX += 0.5 {
			best.consider(f, logX, logSum(f.a.above(logX), f.b.above(logX)+g.above(logX)/2)-f.d.below(logX))
		}
	}
	return best, err
}

// consider takes a plan if it is cheaper.
func (d *direct) consider(f *rungeFunction, logLimit, logValues float64) {
	limit, values := math.Ceil(math.Exp(logLimit+slack)), math.Floor(math.Exp(logValues+slack))
	if seconds := 2*limit*perAbscissa + 2*values*perValue; seconds < d.seconds &&
		max(limit, values) < squaresieve.MaxSide {
		d.function, d.limit, d.values, d.seconds = f, int(limit), int(values), seconds
	}
}

// run returns points that include the smooth solutions.
func (d *direct) run(ctx context.Context, proof *Proof) (points [][]nf.Elem, err error) {
	form := seq.Map([]int{0, 1, 2, 3, 4}, func(i int) *big.Int { return d.g.Coeff(i).Num() })
	found, err := squaresieve.Search(ctx, form, squaresieve.Box{X: d.limit, Z: 1})
	if err != nil {
		return nil, err
	}
	found = slices.DeleteFunc(found, func(p squaresieve.Point) bool { return p.Z == 0 })
	abscissae := seq.Map(found, func(p squaresieve.Point) nf.Elem { return nf.Int(p.X) })
	if d.function != nil {
		others, err := d.function.abscissae(ctx, d.values)
		if err != nil {
			return nil, err
		}
		abscissae = append(abscissae, others...)
	}
	for _, x := range abscissae {
		if w := exactSqrt(d.g.Eval(x).Num()); w != nil {
			points = append(points, d.point(d.shift.Eval(x), nf.Big(w)), d.point(d.shift.Eval(x), nf.Big(arith.Neg(w))))
		}
	}
	proof.say("A sieve tried each x within %d of %s.", d.limit, d.shift[0])
	if d.function == nil {
		proof.say("Beyond that there is no real point.")
	} else {
		proof.say("Beyond that, by Runge's method, a function with integer values is at most %d in size. Each "+
			"value was solved for x.", d.values)
	}
	return points, nil
}
