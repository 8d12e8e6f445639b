package ec

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// reduciblePrimes returns primes among which are the degrees above 3 of the isogenies of an integral model, which
// has no complex multiplication over its field K. It is Billerey's method.
//
// Let Galois act on a subgroup of order p by the character λ. Its 12th power is unramified away from p. If p is
// unramified in K and the curve is semistable above p, then λ is trivial or cyclotomic on each inertia group
// there. So by class field theory λ^12 of an ideal (α) prime to p is the 12th power of a product of k conjugates
// of α, modulo p. Passing to the dual isogeny if need be, 2k <= [K : Q]. But λ of a good prime is a root of the
// polynomial of Frobenius. So p divides a resultant that does not depend on p, for each α.
func (e *Curve) reduciblePrimes(ctx context.Context) ([]*big.Int, error) {
	o, err := e.Integers(ctx)
	if err != nil {
		return nil, err
	}
	additive, err := o.CommonSupport(ctx, e.Primes, e.C4, e.C6)
	if err != nil {
		return nil, err
	}
	common, err := e.degreeMultiple(ctx, o)
	if err != nil {
		return nil, err
	}
	others, err := e.Primes.Support(ctx, o.Disc(), common)
	return arith.Union(additive, others), err
}

// degreeMultiple returns a nonzero multiple of the degrees p at which K is unramified and the curve semistable.
//
// A rational j needs no resultant. Consider the image of Galois over Q modulo p. If it holds SL_2, then
// p < [K : Q]. If it normalises a Cartan subgroup and p > 13, inertia makes that split, with the kernel for an
// axis; then K has the complex multiplication, by the theorem of Bilu, Parent and Rebolledo. Mazur lists the rest.
func (e *Curve) degreeMultiple(ctx context.Context, o *nf.Order) (*big.Int, error) {
	const enough = 5
	if e.J().IsRational() {
		mazur := nf.Product(seq.Map(IsogenyDegrees, nf.Int)...).Num()
		return arith.Mul(mazur, new(big.Int).MulRange(1, int64(o.Pari.Degree))), nil
	}
	common, count := new(big.Int), 0
	for tries, alpha := range smallIntegers(o) {
		// The degree of the resultant doubles with each prime of α.
		multiple, err := e.resultant(ctx, o, alpha, min(3+tries/12, 6))
		if err != nil {
			return nil, err
		} else if multiple.Sign() == 0 {
			continue
		}
		common = arith.GCD(common, multiple)
		if count++; count == enough {
			break
		}
	}
	if count == 0 {
		return nil, fault.New(fault.Limit, "the degrees of the isogenies of %.200s could not be bounded; name a degree", e)
	}
	return common, nil
}

// smallIntegers yields rational primes, which are cheap and nearly always serve. They fail for many Q-curves, so
// after the first few it yields other integers too, unless these have too many products of conjugates.
func smallIntegers(o *nf.Order) iter.Seq2[int, nf.Elem] {
	const primesAlone, count, maxDegree = 12, 100, 10
	return func(yield func(int, nf.Elem) bool) {
		random, tries := arith.NewRandom(1), 0
		for q := range arith.SmallPrimes {
			if tries++; tries > count || !yield(tries, nf.Int(q)) {
				return
			}
			if tries < primesAlone || o.Pari.Degree > maxDegree {
				continue
			}
			size := tries / primesAlone
			digits := seq.Map(o.Basis(), func(nf.Elem) nf.Elem { return nf.Int(random.IntN(2*size+1) - size) })
			if alpha := matrix.Dot(digits, o.Basis()); !alpha.IsZero() && !yield(tries, alpha) {
				return
			}
		}
	}
}

// resultant returns the multiple of p that α gives. It is 0 if α has a bad or huge prime, or more than the
// given number of primes.
func (e *Curve) resultant(ctx context.Context, o *nf.Order, alpha nf.Elem, most int) (*big.Int, error) {
	values, err := e.characterValues(ctx, o, alpha, most)
	if values == nil {
		return new(big.Int), err
	}
	multiple := alpha.In(e.field).AbsoluteNorm()
	products, err := conjugateProducts(ctx, alpha.Pow(12).In(e.field))
	if err != nil {
		return nil, err
	}
	for _, f := range products {
		if f.Degree() == 1 {
			multiple = multiple.Mul(values.Eval(f[0].Neg()))
			continue
		}
		r, err := poly.Resultant(ctx, poly.Univariate(values, "x"), poly.Univariate(f, "x"), "x")
		if err != nil {
			return nil, err
		}
		c, _ := r.Constant()
		multiple = multiple.Mul(c)
	}
	return multiple.Num(), nil
}

// characterValues returns a polynomial of which λ^12 of (α) is a root, or nil. Its roots are the products of one
// eigenvalue of Frobenius for each prime, so its power sums are products of traces.
func (e *Curve) characterValues(ctx context.Context, o *nf.Order, alpha nf.Elem, most int) (nf.Poly, error) {
	const maxNormBits = 64
	below, err := new(arith.Primes).Support(ctx, alpha.AbsoluteNorm().Num())
	if err != nil {
		return nil, err
	}
	above, err := o.PrimesAbove(ctx, below...)
	if err != nil {
		return nil, err
	}
	var ideal nf.Ideal
	for _, w := range above {
		exponent, err := w.Valuation(ctx, alpha)
		if err != nil {
			return nil, err
		} else if exponent == 0 {
			continue
		}
		ideal = append(ideal, nf.PrimePower{Prime: w, Exponent: exponent})
		if bad, err := w.Valuation(ctx, e.Disc); bad != 0 || err != nil || len(ideal) > most || w.Norm().BitLen() > maxNormBits {
			return nil, err
		}
	}
	curve, _, err := e.inPari(ctx)
	if err != nil {
		return nil, err
	}
	sums := slices.Repeat([]nf.Elem{nf.Int(1)}, 1<<len(ideal))
	for _, w := range ideal {
		trace, err := curve.Trace(ctx, w.Prime.Prime)
		if err != nil {
			return nil, err
		}
		power, norm := 12*w.Exponent, nf.Big(w.Prime.Norm())
		twelfth := traces(nf.Big(trace), norm, power)[power-1]
		for i, t := range traces(twelfth, norm.Pow(power), len(sums)) {
			sums[i] = sums[i].Mul(t)
		}
	}
	return nf.FromPowerSums(sums), nil
}

// traces returns the traces of the first n powers of a root of x^2 - trace x + norm.
func traces(trace, norm nf.Elem, n int) []nf.Elem {
	t := []nf.Elem{nf.Int(2), trace}
	for i := 1; i < n; i++ {
		t = append(t, t[i].Mul(trace).Sub(t[i-1].Mul(norm)))
	}
	return t[1:]
}

// conjugateProducts returns, for each k up to half the degree, a polynomial whose roots are the products of k
// conjugates of x. Its n-th power sum is the k-th elementary symmetric function of the conjugates of x^n.
func conjugateProducts(ctx context.Context, x nf.Elem) (products []nf.Poly, err error) {
	d := x.Field().Dim()
	if x.IsRational() {
		return seq.Map(x.Lowest().Powers(d/2+1), func(c nf.Elem) nf.Poly { return nf.Poly{c.Neg(), nf.Int(1)} }), nil
	}
	var characteristic []nf.Poly // of x, x^2, ...
	power := x
	for k := 0; 2*k <= d; k++ {
		count := int(new(big.Int).Binomial(int64(d), int64(k)).Int64())
		for len(characteristic) < count {
			f, err := power.CharPolyOver(ctx, nf.Q)
			if err != nil {
				return nil, err
			}
			characteristic, power = append(characteristic, f), power.Mul(x)
		}
		sums := seq.Map(characteristic, func(f nf.Poly) nf.Elem { return f[d-k].Times(1 - 2*(k%2)) })
		products = append(products, nf.FromPowerSums(sums))
	}
	return products, nil
}
