package integral

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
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

// A rungeFunction is an integer at each solution. For large x it is at most (|a| + |b| sqrt|G|)/|d| in size, which
// does not grow with x.
type rungeFunction struct {
	a, b, d sizes
	// equation returns the polynomial in x that vanishes where the value is k.
	equation func(k nf.Elem) nf.Poly
}

// The costs in seconds of one x in the sieve, and of one value of the function.
const perAbscissa, perValue = 1e-10, 5e-5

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
	if seconds := 2*limit*perAbscissa + 2*values*perValue; seconds < d.seconds && max(limit, values) < squaresieve.MaxSide {
		d.function, d.limit, d.values, d.seconds = f, int(limit), int(values), seconds
	}
}

// rungeFunctions returns some if the points at infinity of the equation are not all conjugate.
func (d *direct) rungeFunctions(ctx context.Context) (functions []*rungeFunction, err error) {
	if d.g.Degree() == 4 {
		if root := exactSqrt(d.g[4].Num()); root != nil {
			functions = append(functions, d.nearSquare(nf.Big(root)))
		}
	}
	if d.A.Degree() == 0 {
		return functions, nil
	}
	// Low powers of y are enough unless the curve is very singular. A function that vanishes at infinity is larger,
	// but has few values.
	const maxPower = 4
	for _, vanishing := range []int{0, 1} {
		for power := 1; power <= maxPower; power++ {
			found, err := d.withoutPoles(ctx, power, vanishing)
			if err != nil {
				return nil, err
			}
			if functions = append(functions, found...); len(found) > 0 {
				break
			}
		}
	}
	return functions, nil
}

// nearSquare is for G = s^2 + r with r linear. Let n be the denominator of s. The integers nw - ns and nw + ns have
// the product n^2 r, and one of them is at least n|s| in size. So the other is at most n|r|/|s|.
func (d *direct) nearSquare(leading nf.Elem) *rungeFunction {
	middle := d.g[3].Div(leading.Times(2))
	s := nf.Poly{d.g[2].Sub(middle.Square()).Div(leading.Times(2)), middle, leading}
	n := nf.Big(nf.Denominator(s...))
	return &rungeFunction{a: sizesOf(d.g.Sub(s.Mul(s)).Scale(n)), d: sizesOf(s), equation: func(k nf.Elem) nf.Poly {
		w := s.Add(nf.Poly{k.Div(n)})
		return w.Mul(w).Sub(d.g)
	}}
}

// A surd is a + b w.
type surd struct{ a, b nf.Poly }

// withoutPoles returns polynomials in x and y over Z that are not constant and have no pole where x has one. With
// vanishing 1, they are 0 there. They exist as y has a pole elsewhere. Times (2A)^power, each monomial is a surd, so
// this is linear algebra on the leading coefficients.
func (d *direct) withoutPoles(ctx context.Context, power, vanishing int) (functions []*rungeFunction, err error) {
	twiceA := d.A.Scale(nf.Int(2)).Compose(d.shift)
	y := surd{d.B.Scale(nf.Int(-1)).Compose(d.shift), d.Q.Compose(d.shift)}
	powers, denominator := []surd{{a: nf.Ints(1)}}, nf.Ints(1)
	for range power {
		last := powers[len(powers)-1]
		powers = nf.Each(powers, func(s surd) surd { return surd{s.a.Mul(twiceA), s.b.Mul(twiceA)} })
		powers = append(powers, surd{last.a.Mul(y.a).Add(last.b.Mul(y.b).Mul(d.g)), last.a.Mul(y.b).Add(last.b.Mul(y.a))})
		denominator = denominator.Mul(twiceA)
	}
	var monomials []surd
	length := 0
	for _, s := range powers {
		for i := range power*max(d.A.Degree(), d.B.Degree(), d.C.Degree()) + 1 {
			monomials = append(monomials, surd{s.a.Shift(i), s.b.Shift(i)})
			length = max(length, len(s.a)+i, len(s.b)+i)
		}
	}
	// These are the first powers of x that must not occur in a and in b.
	firstInA, firstInB := denominator.Degree()+1-vanishing, (2*denominator.Degree()-vanishing-d.g.Degree()+2)/2
	kernel, err := matrix.Build(2*length, len(monomials), func(i, j int) nf.Elem {
		if i < length {
			return monomials[j].a.Coeff(firstInA + i)
		}
		return monomials[j].b.Coeff(max(firstInB, 0) + i - length)
	}).Kernel(ctx)
	for _, v := range kernel {
		var sum surd
		for j, c := range nf.Each(v, nf.Content(v...).Inv().Mul) {
			sum = surd{sum.a.Add(monomials[j].a.Scale(c)), sum.b.Add(monomials[j].b.Scale(c))}
		}
		if _, rest := sum.a.DivMod(denominator); sum.b.Degree() < 0 && rest.Degree() < 0 {
			continue // a constant
		}
		functions = append(functions, &rungeFunction{sizesOf(sum.a), sizesOf(sum.b), sizesOf(denominator), func(k nf.Elem) nf.Poly {
			rest := denominator.Scale(k).Sub(sum.a)
			return rest.Mul(rest).Sub(sum.b.Mul(sum.b).Mul(d.g))
		}})
	}
	return functions, err
}

// run returns points that include the smooth solutions.
func (d *direct) run(ctx context.Context, proof *Proof) (points [][]nf.Elem, err error) {
	form := nf.Each([]int{0, 1, 2, 3, 4}, func(i int) *big.Int { return d.g.Coeff(i).Num() })
	found, err := squaresieve.Search(ctx, form, squaresieve.Box{X: d.limit, Z: 1})
	if err != nil {
		return nil, err
	}
	found = slices.DeleteFunc(found, func(p squaresieve.Point) bool { return p.Z == 0 })
	abscissae := nf.Each(found, func(p squaresieve.Point) nf.Elem { return nf.Int(p.X) })
	for k := -d.values; k <= d.values && d.function != nil; k++ {
		roots, err := nf.Q.Roots(ctx, d.function.equation(nf.Int(k)))
		if err != nil {
			return nil, err
		}
		abscissae = append(abscissae, slices.DeleteFunc(roots, func(x nf.Elem) bool { return !x.IsInt() })...)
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
		proof.say("Beyond that, by Runge's method, a function with integer values is at most %d in size. Each value was solved for x.", d.values)
	}
	return points, nil
}
