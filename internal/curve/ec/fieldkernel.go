package ec

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/geometry"
	"desc/internal/pari"
)

// maxDegreeOverField is the largest degree of an isogeny that is written down over a field other than Q.
const maxDegreeOverField = 1000

// kernelsFromPeriods returns the polynomials of the rational subgroups of odd prime order p, over a number field.
//
// On an integral model y^2 = x^3 + ax + b, px is an algebraic integer at a point of order p. So a rational
// subgroup has sums of px, (px)^2 and (px)^3 that are integers of K, of bounded size. The periods at one infinite
// place give the sums of all p + 1 subgroups, lattice reduction finds those that lie in K, and the rest is exact.
func (e *Curve) kernelsFromPeriods(ctx context.Context, p int) (kernels []nf.Poly, err error) {
	if p > maxDegreeOverField {
		return nil, tooLargeDegree(e, arith.Int(p))
	}
	o, err := e.Integers(ctx)
	if err != nil {
		return nil, err
	}
	den, err := o.Denominator(ctx, e.C4, e.C6)
	if err != nil {
		return nil, err
	}
	u := nf.Big(den)
	a, b := e.C4.Times(-27).Mul(u.Pow(2)), e.C6.Times(-54).Mul(u.Pow(3))
	sums, err := integralSums(ctx, o, a, b, e.J(), p)
	if err != nil {
		return nil, err
	}
	for _, s := range sums {
		h, ok, err := kernelOfSums(ctx, a, b, s, p)
		if err != nil {
			return nil, err
		} else if !ok {
			continue
		}
		// The short model is a twist by u of that of Short, which leaves the subgroups rational.
		h = seq.Map(h.Compose(nf.Poly{e.B2.Times(3), nf.Int(36)}.Scale(u)).Monic(), nf.Elem.Lowest)
		if !slices.ContainsFunc(kernels, h.Equal) {
			kernels = append(kernels, h)
		}
	}
	slices.SortFunc(kernels, func(f, g nf.Poly) int {
		return slices.CompareFunc(f.In(e.field), g.In(e.field), nf.Compare)
	})
	return kernels, nil
}

func tooLargeDegree(e *Curve, p *big.Int) error {
	return fault.New(fault.Limit, "%.200s may have an isogeny of degree %v, and over a number field the limit is %d",
		e, p, maxDegreeOverField)
}

// integralSums returns the sums of x, x^2 and x^3 over half of each rational subgroup of order p. Now and then
// it returns others too.
func integralSums(ctx context.Context, o *nf.Order, a, b, j nf.Elem, p int) (found [][3]nf.Elem, err error) {
	scales, err := geometry.Scales(ctx, o, []nf.Elem{a, b}, []int{2, 3})
	if err != nil {
		return nil, err
	}
	// The roots of the cubic are below 2^(scale + 3), and px is below p^3 times that.
	logP := bits.Len(uint(p))
	recogniser, err := geometry.NewRecogniser(ctx, o, logP+3*(slices.Max(scales)+4+3*logP))
	if err != nil {
		return nil, err
	}
	sizes, err := geometry.Scales(ctx, o, []nf.Elem{j, nf.Int(1)}, []int{1, 1})
	if err != nil {
		return nil, err
	}
	loss := sizes[0] + 96
	images, err := geometry.Conjugates(ctx, o, recogniser.Bits+2*loss, a, b)
	if err != nil {
		return nil, err
	}
	subgroups, err := pari.SubgroupSums(ctx, pari.Complex(images[0][0]), pari.Complex(images[1][0]), p, recogniser.Bits, loss)
	for _, subgroup := range subgroups {
		var sums [3]nf.Elem
		ok := true
		for i := 0; i < len(sums) && ok; i++ {
			sums[i], ok = recogniser.Find(mp.Number(subgroup[i]))
			sums[i] = sums[i].Div(nf.Int(p).Pow(i + 1))
		}
		if ok {
			found = append(found, sums)
		}
	}
	return found, err
}

// kernelOfSums returns the kernel polynomial on y^2 = x^3 + ax + b whose roots have the given first three power
// sums, and whether there is one. It is Elkies' method.
//
// The quotient's ℘ less ours is the sum of ℘(z + Q) - ℘(Q) over the kernel. So the difference of their coefficients
// of z^2k, times (2k)!/2, is the sum of a polynomial of degree k + 1 over the roots: the 2k-th derivative of ℘.
// Each k gives one more power sum. We take more than the n that are needed, and check that they fit n roots.
func kernelOfSums(ctx context.Context, a, b nf.Elem, first [3]nf.Elem, p int) (nf.Poly, bool, error) {
	const spare = 6
	n := p / 2
	sums := append([]nf.Elem{nf.Int(n)}, first[:]...)
	slope, square := nf.Poly{a.Times(2), nf.Int(0), nf.Int(6)}, nf.Poly{b, a, nf.Int(0), nf.Int(1)}.Scale(nf.Int(4))
	v := matrix.Dot(slope, sums[:3])
	w := matrix.Dot(square.Add(slope.Shift(1)), sums)
	ours, theirs := laurent(a, b, n+spare), laurent(a.Sub(v.Times(5)), b.Sub(w.Times(7)), n+spare)
	derivative, factorial := nf.Ints(0, 1), nf.Frac(1, 2)
	for k := 1; k < n+spare; k++ {
		if err := context.Cause(ctx); err != nil {
			return nil, false, err
		}
		once := derivative.Derivative()
		derivative = once.Derivative().Mul(square).Add(once.Mul(slope))
		factorial = factorial.Times(2 * k * (2*k - 1))
		if k+1 == len(sums) {
			total := theirs[k].Sub(ours[k]).Mul(factorial)
			sums = append(sums, total.Sub(matrix.Dot(derivative[:k+1], sums)).Div(derivative[k+1]))
		}
	}
	h := nf.FromPowerSums(sums[1:])
	return h[spare:], h[:spare].Degree() < 0, nil
}

// laurent returns the coefficients of z^2k in ℘, for k < n, on y^2 = x^3 + ax + b. They come from
// its second derivative, which is 6℘^2 + 2a.
func laurent(a, b nf.Elem, n int) []nf.Elem {
	c := []nf.Elem{nf.Int(0), a.Over(-5), b.Over(-7)}
	for k := 3; k < n; k++ {
		sum := nf.Int(0)
		for i := 1; i <= k-2; i++ {
			sum = sum.Add(c[i].Mul(c[k-1-i]))
		}
		c = append(c, sum.Times(3).Over((k-2)*(2*k+3)))
	}
	return c
}
