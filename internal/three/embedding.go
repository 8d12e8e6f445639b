package three

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/lazy"
	"desc/internal/nf"
	"desc/internal/pari"
	"desc/internal/zmat"
)

// number is a complex number in floating point.
type number struct{ re, im *big.Float }

func plus(x, y *big.Float) *big.Float  { return new(big.Float).Add(x, y) }
func minus(x, y *big.Float) *big.Float { return new(big.Float).Sub(x, y) }
func times(x, y *big.Float) *big.Float { return new(big.Float).Mul(x, y) }

func (z number) add(w number) number       { return number{plus(z.re, w.re), plus(z.im, w.im)} }
func (z number) sub(w number) number       { return number{minus(z.re, w.re), minus(z.im, w.im)} }
func (z number) conj() number              { return number{z.re, new(big.Float).Neg(z.im)} }
func (z number) norm() *big.Float          { return plus(times(z.re, z.re), times(z.im, z.im)) }
func (z number) scale(c *big.Float) number { return number{times(z.re, c), times(z.im, c)} }

func (z number) mul(w number) number {
	return number{minus(times(z.re, w.re), times(z.im, w.im)), plus(times(z.re, w.im), times(z.im, w.re))}
}

// over divides by a real number. Dividing by 0, which only a lack of precision brings about, gives 0.
func (z number) over(c *big.Float) number {
	if c.Sign() == 0 {
		return number{c, c}
	}
	return number{new(big.Float).Quo(z.re, c), new(big.Float).Quo(z.im, c)}
}

// roots returns the complex roots of a polynomial.
func roots(ctx context.Context, f []number, bits int) ([]number, error) {
	exact := func(x *big.Float) *big.Rat {
		q, _ := x.Rat(nil)
		return q
	}
	all, err := pari.ComplexRoots(ctx, nf.Each(f, func(c number) pari.Complex { return pari.Complex{Re: exact(c.re), Im: exact(c.im)} }), bits)
	round := func(q *big.Rat) *big.Float { return new(big.Float).SetPrec(uint(bits)).SetRat(q) }
	return nf.Each(all, func(z pari.Complex) number { return number{round(z.Re), round(z.Im)} }), err
}

func integer(n *big.Int) number { return number{new(big.Float).SetInt(n), new(big.Float)} }

// embedding is a complex point of order 3: an orbit with an embedding of its field.
type embedding struct {
	orbit   int
	field   *nf.Field
	basis   []number // the images of the field's basis
	x, y, u number   // x, Y, and the slope of the tangent
}

func (p embedding) at(a nf.Elem) number {
	num, den := a.In(p.field).Ints()
	value := integer(new(big.Int))
	for i, c := range num {
		value = value.add(p.basis[i].scale(integer(c).re))
	}
	return value.over(integer(den).re)
}

// frame is the points r T1 + s T2 for a real T1 and an imaginary T2, up to conjugation, which changes the sign of s.
type frame struct {
	real  [3]embedding // s = 0, and r = 1 or 2
	upper [3]embedding // s = 1
	zeta  number       // the Weil pairing e(T1, T2)
}

var framesSlot lazy.Slot[*lazy.Map[int, frame]]

func (h *Cohomology) frame(ctx context.Context, bits int) (frame, error) {
	kept, _ := framesSlot.Get(&h.Memo, func() (*lazy.Map[int, frame], error) { return new(lazy.Map[int, frame]), nil })
	return kept.Get(bits, func() (f frame, err error) {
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
			more = max(more, zmat.Bits(v.Num))
		}
		all, err := roots(ctx, nf.Each(o.Absolute.T.Num, integer), bits+more)
		if err != nil {
			return nil, err
		}
		for _, root := range all {
			p := embedding{orbit: k, field: o.Field(), basis: nf.Each(basis, func(v pari.Vector) number {
				value := number{new(big.Float).SetPrec(uint(bits + more)), new(big.Float)}
				for _, c := range slices.Backward(v.Num) {
					value = value.mul(root).add(integer(c))
				}
				return value.over(integer(v.Den).re)
			})}
			p.x, p.y, p.u = p.at(o.T.X), p.at(o.Y), p.at(o.slope())
			points = append(points, p)
		}
	}
	return points, nil
}
