package mordell

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/numbers/geometry"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// This file is the canonical height over a number field of degree d. libpari's is wrong on some models that
// are not minimal. The height here is absolute, so it does not change with the field:
//
//	d h(P) = log Norm(denominator of x) + the sum over the d embeddings of archimedean(P) - singularLoss(P).

// heightOverField returns the height of a point of infinite order, to the given number of bits after the point.
func heightOverField(ctx context.Context, e *ec.Curve, p ec.Point, bits int) (*big.Float, error) {
	m, err := e.NearMinimal(ctx)
	if err != nil {
		return nil, err
	}
	e, p = m.To, m.Apply(p)
	o, err := e.Integers(ctx)
	if err != nil {
		return nil, err
	}
	bits += guardBits / 2
	logarithms, err := singularLoss(ctx, e, o, p)
	if err != nil {
		return nil, err
	}
	twos, err := archimedean(ctx, e, o, p.X, bits)
	if err != nil {
		return nil, err
	}
	// The norm of the denominator is the leading coefficient of the primitive characteristic polynomial.
	chi, err := p.X.In(e.Field()).CharPolyOver(ctx, nf.Q)
	if err != nil {
		return nil, err
	}
	sum := new(big.Float)
	for _, term := range append(logarithms, logarithm{twos, arith.Int(2)}, logarithm{nf.Int(1), nf.Denominator(chi...)}) {
		float := func(q nf.Elem) *big.Float { return new(big.Float).SetPrec(uint(bits + guardBits/2)).SetRat(q.Rat()) }
		log, err := pari.Log(ctx, float(nf.Big(term.of)))
		if err != nil {
			return nil, err
		}
		sum = mp.Plus(sum, mp.Times(log, float(term.times.Over(e.Field().Dim()))))
	}
	if sum.Sign() <= 0 {
		return nil, fault.New(fault.Internal, "the point %.200s of infinite order on %s has the height %v", p, e, sum)
	}
	return sum, nil
}

// logarithm is a rational multiple of the logarithm of an integer.
type logarithm struct {
	times nf.Elem
	of    *big.Int
}

// archimedean returns the sum over the embeddings of the limit of log max(|X|, |Z|) / 4^n, in units of log 2,
// where (X, Z) is (x, 1) doubled n times by the usual quartic forms, cancelling nothing.
func archimedean(ctx context.Context, e *ec.Curve, o *nf.Order, abscissa nf.Elem, bits int) (nf.Elem, error) {
	// The discriminant would have the size of the sixth power of the roots of the cubic if they were well apart.
	// Doubling loses as many bits by cancellation as it is smaller than that.
	roots, err := geometry.Scales(ctx, o, []nf.Elem{e.B2, e.B4, e.B6}, []int{1, 2, 3})
	if err != nil {
		return abscissa, err
	}
	disc, err := geometry.Scales(ctx, o, []nf.Elem{e.Disc}, []int{1})
	if err != nil {
		return abscissa, err
	}
	loss := 0
	for place := range roots {
		loss = max(loss, 6*(roots[place]+1)-disc[place])
	}
	images, err := geometry.Conjugates(ctx, o, bits+2*loss, abscissa, nf.Int(1), e.B2, e.B4, e.B6, e.B8)
	if err != nil {
		return abscissa, err
	}
	// Each doubling gives two more bits. What is left after the last is 4^-n times the length of the coefficients.
	doublings, sum := bits/2, new(big.Int)
	for place := range roots {
		x, z, b2, b4, b6, b8 := images[0][place], images[1][place], images[2][place], images[3][place], images[4][place], images[5][place]
		exponents := new(big.Int) // those of the powers of 2 that are taken out, as digits in base 4
		for range doublings {
			if err := context.Cause(ctx); err != nil {
				return abscissa, err
			}
			exponent := max(geometry.Size(x), geometry.Size(z))
			exponents.Lsh(exponents, 2).Add(exponents, arith.Int(exponent))
			scale := new(big.Float).SetMantExp(big.NewFloat(1), -exponent)
			x, z = x.Scale(scale), z.Scale(scale)
			xx, zz, xz := x.Mul(x), z.Mul(z), x.Mul(z.Add(z))
			x = xx.Mul(xx).Sub(zz.Mul(b4.Mul(xx).Add(b6.Mul(xz)).Add(b8.Mul(zz))))
			z = xx.Mul(xz.Add(xz)).Add(zz.Mul(b2.Mul(xx).Add(b4.Mul(xz)).Add(b6.Mul(zz))))
		}
		if sum.Add(sum, exponents); place >= o.Pari.Real { // it stands for two embeddings
			sum.Add(sum, exponents)
		}
	}
	return nf.Big(sum).Mul(nf.Int(4).Pow(1 - doublings)), nil
}

// singularLoss returns what the primes at which a point of an integral model is singular add to its height,
// which is negative. Those primes divide the discriminant and both partial derivatives.
func singularLoss(ctx context.Context, e *ec.Curve, o *nf.Order, p ec.Point) (terms []logarithm, err error) {
	slope := func(e *ec.Curve, p ec.Point) nf.Elem {
		return nf.Poly{e.A4, e.A2.Times(2), nf.Int(3)}.Eval(p.X).Sub(e.A1.Mul(p.Y))
	}
	den := nf.Big(nf.Denominator(p.X, p.Y, e.A1, e.A2, e.A3, e.A4)).Pow(3)
	primes, err := o.CommonSupport(ctx, e.Primes, e.Disc, e.Ordinate(p).Mul(den), slope(e, p).Mul(den))
	if err != nil {
		return nil, err
	}
	places, err := local.Above(ctx, o, primes...)
	for _, v := range places {
		fibre, err := e.FibreAt(ctx, v)
		if err != nil {
			return nil, err
		}
		if fibre.Conductor == 0 && fibre.Excess == 0 {
			continue
		}
		m := fibre.Minimal()
		f, q := m.To, m.Apply(p)
		psi3 := nf.Poly{f.B8, f.B6.Times(3), f.B4.Times(3), f.B2, nf.Int(3)}.Eval(q.X)
		values, err := v.Valuations(ctx, p.X, q.X, f.Disc, f.C4, slope(f, q), f.Ordinate(q), psi3)
		if err != nil {
			return nil, err
		}
		// On the minimal model this is Silverman's local height, in units of log Norm(v).
		var height nf.Elem
		switch x, n, c4, tangent, two, three := values[1], values[2], values[3], values[4], values[5], values[6]; {
		case tangent <= 0 || two <= 0:
			height = nf.Int(max(0, -x))
		case c4 == 0: // the point lies on component k/2 of a polygon with n sides
			k := min(2*two, n)
			height = nf.Frac(k*(k-2*n), 4*n)
		case three >= 3*two:
			height = nf.Frac(-2*two, 3)
		default:
			height = nf.Frac(-three, 4)
		}
		// Scaling the model by u moves 2 v(u), and the denominator of x is counted elsewhere.
		terms = append(terms, logarithm{height.Sub(nf.Int(2*fibre.Excess + max(0, -values[0]))), v.Norm()})
	}
	return terms, err
}

// heightMatrixOverField is HeightMatrix for a curve over a field other than Q.
func heightMatrixOverField(ctx context.Context, e *ec.Curve, points []ec.Point, bits int) (gram [][]*big.Float, err error) {
	height := func(p ec.Point) *big.Float {
		h, order := new(big.Float), 0
		if err == nil {
			order, err = e.Order(ctx, p)
		}
		if err == nil && order == 0 {
			h, err = heightOverField(ctx, e, p, bits+guardBits/2)
		}
		return h
	}
	heights := seq.Map(points, height)
	gram = seq.Map(points, func(ec.Point) []*big.Float { return make([]*big.Float, len(points)) })
	for i, p := range points {
		for j, q := range points[:i+1] {
			entry := heights[i]
			if j < i {
				if entry = height(e.Add(p, q)); err == nil {
					entry = mp.Times(mp.Minus(entry, mp.Plus(heights[i], heights[j])), big.NewFloat(0.5))
				}
			}
			if err != nil {
				return nil, err
			}
			if heights[i].Sign() == 0 || heights[j].Sign() == 0 {
				entry = new(big.Float)
			}
			gram[i][j], gram[j][i] = new(big.Float).SetPrec(uint(bits)).Set(entry), new(big.Float).SetPrec(uint(bits)).Set(entry)
		}
	}
	return gram, nil
}
