package integral

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// A rungeFunction is an integer at each solution. For large x it is at most (|a| + |b| sqrt|G|)/|d| in size, which
// does not grow with x.
type rungeFunction struct {
	a, b, d sizes
	// Where the value is k, the sum of relation[i] k^i vanishes at x.
	relation [3]nf.Poly
}

// relationOf returns that of (a + b w)/d, where w^2 = g. It is (kd - a)^2 = b^2 g.
func relationOf(a, b, d, g nf.Poly) [3]nf.Poly {
	return [3]nf.Poly{a.Mul(a).Sub(b.Mul(b).Mul(g)), a.Mul(d).Scale(nf.Int(-2)), d.Mul(d)}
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
	// The sign of w does not matter, so the two factors have one relation, with opposite values.
	relation := relationOf(s.Scale(n.Neg()), nf.Poly{n}, nf.Ints(1), d.g)
	return &rungeFunction{a: sizesOf(d.g.Sub(s.Mul(s)).Scale(n)), d: sizesOf(s), relation: relation}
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
		powers = seq.Map(powers, func(s surd) surd { return surd{s.a.Mul(twiceA), s.b.Mul(twiceA)} })
		powers = append(powers,
			surd{last.a.Mul(y.a).Add(last.b.Mul(y.b).Mul(d.g)), last.a.Mul(y.b).Add(last.b.Mul(y.a))})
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
		for j, c := range seq.Map(v, nf.Content(v...).Inv().Mul) {
			sum = surd{sum.a.Add(monomials[j].a.Scale(c)), sum.b.Add(monomials[j].b.Scale(c))}
		}
		if _, rest := sum.a.DivMod(denominator); sum.b.Degree() < 0 && rest.Degree() < 0 {
			continue // a constant
		}
		relation := relationOf(sum.a, sum.b, denominator, d.g)
		functions = append(functions, &rungeFunction{sizesOf(sum.a), sizesOf(sum.b), sizesOf(denominator), relation})
	}
	return functions, err
}

// abscissae returns the integers x at which the function may be at most bound in size, apart from roots of d.
// For nearly all values, the relation has no root modulo some small prime.
func (f *rungeFunction) abscissae(ctx context.Context, bound int) (found []nf.Elem, err error) {
	common := f.relation[0].GCD(f.relation[1]).GCD(f.relation[2])
	relation := seq.Map(f.relation[:], func(c nf.Poly) nf.Poly {
		quotient, _ := c.DivMod(common)
		return quotient
	})
	scale := nf.Content(slices.Concat(relation...)...).Inv()
	relation = seq.Map(relation, func(c nf.Poly) nf.Poly { return c.Scale(scale) })
	var tables [][]bool
	for p := range arith.SmallPrimes {
		if 1<<(len(tables)/2) > bound {
			break
		}
		tables = append(tables, valuesModulo(relation, p))
	}
	for k := -bound; k <= bound; k++ {
		if k%(1<<20) == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if slices.ContainsFunc(tables, func(table []bool) bool { return !table[k%(len(table)/2)+len(table)/2] }) {
			continue
		}
		roots, err := nf.Q.Roots(ctx, relation[2].Scale(nf.Int(k)).Add(relation[1]).Scale(nf.Int(k)).Add(relation[0]))
		if err != nil {
			return nil, err
		}
		found = append(found, slices.DeleteFunc(roots, func(x nf.Elem) bool { return !x.IsInt() })...)
	}
	return found, nil
}

// valuesModulo says in entry k + p, for |k| < p, whether a relation over Z has a root x modulo p.
func valuesModulo(relation []nf.Poly, p int) []bool {
	possible := make([]bool, p)
	for x := range p {
		c := seq.Map(relation, func(f nf.Poly) int { return arith.Residue(f.Eval(nf.Int(x)).Num(), p) })
		for k := range p {
			possible[k] = possible[k] || ((c[2]*k+c[1])*k+c[0])%p == 0
		}
	}
	return slices.Repeat(possible, 2)
}
