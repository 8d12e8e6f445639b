package threedescent

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// embedding is a complex point of order 3: an orbit with an embedding of its field.
type embedding struct {
	orbit   int
	field   *nf.Field
	basis   zmat.Matrix // the real and the imaginary parts of the field's basis, times 2^bits
	bits    int
	x, y, u mp.Number // x, Y, and the slope of the tangent
}

func (p embedding) at(a nf.Elem) mp.Number {
	num, den := a.In(p.field).Ints()
	parts := seq.Map(zmat.Apply(p.basis, seq.Map(num, zmat.Big)), func(part zmat.Int) *big.Float {
		x := new(big.Float).SetPrec(uint(p.bits)).SetInt(part.Quo(zmat.Big(den)).Big())
		return x.SetMantExp(x, -p.bits)
	})
	return mp.Number{Re: parts[0], Im: parts[1]}
}

// frame is the points r T1 + s T2 for a real T1 and an imaginary T2, up to conjugation, which changes the sign of s.
type frame struct {
	real  [3]embedding // s = 0, and r = 1 or 2
	upper [3]embedding // s = 1
	zeta  mp.Number    // the Weil pairing e(T1, T2)
}

var framesSlot lazy.Slots[int, frame]

func (h *Cohomology) frame(ctx context.Context, bits int) (frame, error) {
	return framesSlot.Get(&h.Memo, bits, func() (f frame, err error) {
		points, err := h.embeddings(ctx, bits)
		if err != nil {
			return f, err
		}
		nearest := func(distance func(embedding) *big.Float) embedding {
			return slices.MinFunc(points, func(p, q embedding) int { return distance(p).Cmp(distance(q)) })
		}
		locate := func(x, y mp.Number) embedding {
			return nearest(func(p embedding) *big.Float { return mp.Plus(p.x.Sub(x).Norm(), p.y.Sub(y).Norm()) })
		}
		t1 := nearest(func(p embedding) *big.Float { return mp.Number{Re: p.x.Im, Im: p.y.Im}.Norm() })
		t2 := nearest(func(p embedding) *big.Float { return mp.Number{Re: p.x.Im, Im: p.y.Re}.Norm() })
		f.real[1], f.real[2], f.upper[0] = t1, locate(t1.x, t1.y.Scale(big.NewFloat(-1))), t2
		for r := 1; r < 3; r++ {
			p := f.real[r]
			slope := t2.y.Sub(p.y).Quo(t2.x.Sub(p.x))
			x := slope.Mul(slope).Sub(mp.Integer(h.Curve().B2.Num())).Over(big.NewFloat(4)).Sub(p.x).Sub(t2.x)
			f.upper[r] = locate(x, slope.Mul(p.x.Sub(x)).Sub(p.y))
		}
		// e(T1, T2) = -f_T2(T1)/f_T1(T2).
		tangent := func(t, p embedding) mp.Number { return p.y.Sub(t.y).Sub(t.u.Mul(p.x.Sub(t.x))) }
		f.zeta = mp.Number{Re: big.NewFloat(-0.5), Im: new(big.Float).SetPrec(uint(bits)).Sqrt(big.NewFloat(0.75))}
		if tangent(t2, t1).Mul(tangent(t1, t2).Conj()).Im.Sign() > 0 {
			f.zeta = f.zeta.Conj()
		}
		return f, nil
	})
}

func (h *Cohomology) embeddings(ctx context.Context, bits int) ([]embedding, error) {
	var points []embedding
	for k, o := range h.Orbits {
		// The field's basis is written on the powers of a root, at the cost of as many bits as that takes.
		basis, more := seq.Map(o.Field().Basis(), o.Vector), 0
		for _, v := range basis {
			more = max(more, zmat.Bits(seq.Map(v.Num, zmat.Big)))
		}
		all, err := mp.Roots(ctx, seq.Map(o.Absolute.T.Num, mp.Integer), bits+more)
		if err != nil {
			return nil, err
		}
		for _, root := range all {
			p := embedding{orbit: k, field: o.Field(), bits: bits, basis: zmat.Transpose(seq.Map(basis, func(v pari.Vector) zmat.Vector {
				value := mp.Real(new(big.Float).SetPrec(uint(bits + more)))
				for _, c := range slices.Backward(v.Num) {
					value = value.Mul(root).Add(mp.Integer(c))
				}
				return zmat.Quo(zmat.Vector{fixed(value.Re, bits), fixed(value.Im, bits)}, zmat.Big(v.Den))
			}))}
			p.x, p.y, p.u = p.at(o.T.X), p.at(o.Y), p.at(o.slope())
			points = append(points, p)
		}
	}
	return points, nil
}
