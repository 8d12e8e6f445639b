package threedescent

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/lazy"
	"desc/internal/pari"
)

// embedding is a complex point of order 3: an orbit with an embedding of its field.
type embedding struct {
	orbit   int
	field   *nf.Field
	basis   zmat.Matrix // the real and the imaginary parts of the field's basis, times 2^bits
	bits    int
	x, y, u number // x, Y, and the slope of the tangent
}

func (p embedding) at(a nf.Elem) number {
	num, den := a.In(p.field).Ints()
	parts := nf.Each(zmat.Apply(p.basis, nf.Each(num, zmat.Big)), func(part zmat.Int) *big.Float {
		x := new(big.Float).SetPrec(uint(p.bits)).SetInt(part.Quo(zmat.Big(den)).Big())
		return x.SetMantExp(x, -p.bits)
	})
	return number{parts[0], parts[1]}
}

// frame is the points r T1 + s T2 for a real T1 and an imaginary T2, up to conjugation, which changes the sign of s.
type frame struct {
	real  [3]embedding // s = 0, and r = 1 or 2
	upper [3]embedding // s = 1
	zeta  number       // the Weil pairing e(T1, T2)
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
		locate := func(x, y number) embedding {
			return nearest(func(p embedding) *big.Float { return plus(p.x.sub(x).norm(), p.y.sub(y).norm()) })
		}
		t1 := nearest(func(p embedding) *big.Float { return number{p.x.im, p.y.im}.norm() })
		t2 := nearest(func(p embedding) *big.Float { return number{p.x.im, p.y.re}.norm() })
		f.real[1], f.real[2], f.upper[0] = t1, locate(t1.x, t1.y.scale(big.NewFloat(-1))), t2
		for r := 1; r < 3; r++ {
			p := f.real[r]
			dx := t2.x.sub(p.x)
			slope := t2.y.sub(p.y).mul(dx.conj()).over(dx.norm())
			x := slope.mul(slope).sub(integer(h.Curve().B2.Num())).over(big.NewFloat(4)).sub(p.x).sub(t2.x)
			f.upper[r] = locate(x, slope.mul(p.x.sub(x)).sub(p.y))
		}
		// e(T1, T2) = -f_T2(T1)/f_T1(T2).
		tangent := func(t, p embedding) number { return p.y.sub(t.y).sub(t.u.mul(p.x.sub(t.x))) }
		f.zeta = number{big.NewFloat(-0.5), new(big.Float).SetPrec(uint(bits)).Sqrt(big.NewFloat(0.75))}
		if tangent(t2, t1).mul(tangent(t1, t2).conj()).im.Sign() > 0 {
			f.zeta = f.zeta.conj()
		}
		return f, nil
	})
}

func (h *Cohomology) embeddings(ctx context.Context, bits int) ([]embedding, error) {
	var points []embedding
	for k, o := range h.Orbits {
		// The field's basis is written on the powers of a root, at the cost of as many bits as that takes.
		basis, more := nf.Each(o.Field().Basis(), o.Vector), 0
		for _, v := range basis {
			more = max(more, zmat.Bits(nf.Each(v.Num, zmat.Big)))
		}
		all, err := roots(ctx, o.Absolute.T.Num, bits+more)
		if err != nil {
			return nil, err
		}
		for _, root := range all {
			p := embedding{orbit: k, field: o.Field(), bits: bits, basis: zmat.Transpose(nf.Each(basis, func(v pari.Vector) zmat.Vector {
				value := number{new(big.Float).SetPrec(uint(bits + more)), new(big.Float)}
				for _, c := range slices.Backward(v.Num) {
					value = value.mul(root).add(integer(c))
				}
				return zmat.Quo(zmat.Vector{fixed(value.re, bits), fixed(value.im, bits)}, zmat.Big(v.Den))
			}))}
			p.x, p.y, p.u = p.at(o.T.X), p.at(o.Y), p.at(o.slope())
			points = append(points, p)
		}
	}
	return points, nil
}
