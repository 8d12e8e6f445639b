package geometry

import (
	"context"
	"math/big"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// Recogniser finds an integer of bounded size from its image at the first infinite place.
//
// With that place weighted by W, an integer other than 0 has length at least W^(1/d), since its norm is at
// least 1. The integer that we seek is much nearer than that to (W z, 0, ..., 0), so rounding the
// coordinates of that vector on a reduced basis finds it (Babai's method).
type Recogniser struct {
	Bits int // the precision that an image needs, relative to the bound

	basis  []nf.Elem   // reduced
	rows   zmat.Matrix // their images
	dual   zmat.Matrix // the inverse of the Gram matrix of the rows, times den
	den    zmat.Int
	weight int // log W
	size   int
}

// NewRecogniser serves for the integers of o that are below 2^size at every infinite place.
func NewRecogniser(ctx context.Context, o *nf.Order, size int) (*Recogniser, error) {
	d := o.Pari.Degree
	r := &Recogniser{weight: d * (size + 2*d + guardBits), size: size}
	r.Bits = r.weight + guardBits
	forms := make([][][]mp.Number, (d+o.Pari.Real)/2)
	for place := range forms {
		forms[place] = [][]mp.Number{{mp.Integer(big.NewInt(1))}}
	}
	forms[0][0][0] = mp.Integer(zmat.Of(1).Shift(r.weight).Big())
	metric, err := NewMetric(ctx, o, forms, r.weight)
	if err != nil {
		return nil, err
	}
	change, err := zmat.LLL(ctx, metric.rows)
	if err != nil {
		return nil, err
	}
	r.basis = seq.Map(Combinations(change, Singles(o.Basis())), func(v matrix.Vector) nf.Elem { return v[0] })
	r.rows = zmat.Mul(change, metric.rows)
	r.dual, r.den, err = zmat.Inverse(ctx, zmat.Mul(r.rows, zmat.Transpose(r.rows)))
	return r, err
}

// Find returns the integer whose image is z, if there is one. If there is none it nearly always says so, but
// may return an integer whose image is very near.
func (r *Recogniser) Find(z mp.Number) (nf.Elem, bool) {
	target := make(zmat.Vector, len(r.rows[0]))
	for i, part := range []*big.Float{z.Re, z.Im} {
		n, _ := new(big.Float).SetMantExp(part, 2*r.weight+guardBits).Int(nil)
		target[i] = zmat.Big(n)
	}
	nearest := seq.Map(zmat.Apply(r.dual, zmat.Apply(r.rows, target)), func(c zmat.Int) zmat.Int {
		c = c.Add(r.den.Shift(-1))
		return c.Sub(c.Mod(r.den)).Quo(r.den)
	})
	const slack = 8
	distance := zmat.Bits(zmat.Sub(zmat.Combine(nearest, r.rows), target)) - r.weight - guardBits
	return matrix.Dot(zmat.Elems(nearest), r.basis), distance <= r.size+slack
}
