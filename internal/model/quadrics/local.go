package quadrics

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// LocalImage is the set of the classes of c(x - tz), for the points (x : y : z) of y^2 = g(x, z) over a
// completion Q_v and all c in Q_v*. It is the coset Offset + Span, in the algebra of g modulo local squares.
// A pair above the quartic has a point over Q_v exactly when its class lies there.
type LocalImage struct {
	Powers []*local.Powers // of each field; the coordinates are theirs in turn
	Offset fp.Vector
	Span   *fp.Span
	// Abscissae are the x of points whose classes fill the coset, with the scalars. The first gives Offset.
	Abscissae []nf.Elem
	roots     []nf.Elem
	scalars   fp.Matrix // the classes of Q_v*
}

// ImageAt returns the local image of a quartic of degree 4, or nil if it has no point over Q_v. The
// orders of its algebra are maximal at v.
func ImageAt(ctx context.Context, q *quartic.Quartic, f *nf.Etale, orders []*nf.Order, v local.Place) (*LocalImage, error) {
	x, soluble, err := q.LocalPoint(ctx, v, nf.Ints(1))
	if !soluble {
		return nil, err
	}
	m := &LocalImage{Span: fp.Field(2).Span(nil), Abscissae: []nf.Elem{x}, roots: f.Roots}
	for _, o := range orders {
		powers, err := local.NewPowers(ctx, o, v, 2)
		if err != nil {
			return nil, err
		}
		m.Powers = append(m.Powers, powers)
	}
	scalars := seq.Map(squareClasses(v), func(c nf.Elem) []nf.Elem { return slices.Repeat([]nf.Elem{c}, len(orders)) })
	logs, err := m.Logs(ctx, append(scalars, m.at(x))...)
	if err != nil {
		return nil, err
	}
	m.scalars, m.Offset = logs[:len(scalars)], logs[len(scalars)]
	m.Span = fp.Field(2).Span(m.scalars)
	if v.IsReal() {
		return m, m.fillReal(ctx, q.G)
	}
	dim, err := m.dimension(ctx, q, v.Prime)
	if err != nil {
		return nil, err
	}
	return m, m.fill(ctx, q.G, v.Prime, m.Span.Dim()+dim)
}

// squareClasses returns generators of Q_v* modulo squares.
func squareClasses(v local.Place) []nf.Elem {
	switch {
	case v.IsReal():
		return nf.Ints(-1)
	case v.Divides(2):
		return nf.Ints(-1, 2, 5)
	}
	n := 2
	for big.Jacobi(arith.Int(n), v.Prime) != -1 {
		n++
	}
	return []nf.Elem{nf.Int(n), nf.Big(v.Prime)}
}

// at returns the components of x - t.
func (m *LocalImage) at(x nf.Elem) []nf.Elem { return seq.Map(m.roots, x.Sub) }

// Logs returns the coordinates of elements of the algebra, given by their components.
func (m *LocalImage) Logs(ctx context.Context, elements ...[]nf.Elem) (fp.Matrix, error) {
	logs := fp.Zero(len(elements), 0)
	for k, powers := range m.Powers {
		block, err := powers.Logs(ctx, seq.Map(elements, func(x []nf.Elem) nf.Elem { return x[k] })...)
		if err != nil {
			return nil, err
		}
		fp.Beside(logs, block)
	}
	return logs, nil
}

// add takes in the classes of local points, given by their x.
func (m *LocalImage) add(ctx context.Context, xs []nf.Elem) error {
	if len(xs) == 0 {
		return context.Cause(ctx)
	}
	logs, err := m.Logs(ctx, seq.Map(xs, m.at)...)
	for i, log := range logs {
		if fp.Field(2).AddTo(log, 1, m.Offset); m.Span.Add(log) {
			m.Abscissae = append(m.Abscissae, xs[i])
		}
	}
	return err
}

// fillReal takes a point between each two roots where g is positive. Beyond the roots the class is trivial.
func (m *LocalImage) fillReal(ctx context.Context, g nf.Poly) error {
	roots, err := g.RealRoots(ctx, 8)
	if err != nil {
		return err
	}
	var xs []nf.Elem
	for i := 1; i < len(roots); i++ {
		if x := roots[i-1].Add(roots[i]).Over(2); g.Eval(x).Sign() > 0 {
			xs = append(xs, x)
		}
	}
	return m.add(ctx, xs)
}

// dimension returns that of the image modulo Q_p*. It is E(Q_p)/2E(Q_p) modulo the class of the quartic
// itself, and that class is trivial exactly when g has a root.
func (m *LocalImage) dimension(ctx context.Context, q *quartic.Quartic, p *big.Int) (int, error) {
	abscissae, err := pari.PadicRoots(ctx, nf.Poly{q.J, q.I.Times(-3), nf.Int(0), nf.Int(1)}.Vector(), p, 1)
	dim := min(len(abscissae), 2) // of E(Q_p)[2]
	if arith.Equals(p, 2) {
		dim++
	}
	for _, powers := range m.Powers {
		if slices.ContainsFunc(powers.Blocks, func(b local.Block) bool { return b.E*b.F == 1 }) {
			return dim, err
		}
	}
	return dim - 1, err
}

// fill adds local points until the span has its known dimension.
func (m *LocalImage) fill(ctx context.Context, g nf.Poly, p *big.Int, dim int) (err error) {
	if m.Span.Dim() < dim {
		err = walk(ctx, g, p, func(xs []nf.Elem) (bool, error) {
			err := m.add(ctx, xs)
			return m.Span.Dim() >= dim, err
		})
	}
	if err == nil && m.Span.Dim() != dim {
		return fault.New(fault.Internal, "the points of y^2 = %s over Q_%s fill %d dimensions of their image, not %d", g.Format("x"), p, m.Span.Dim(), dim)
	}
	return err
}

// maxEffort bounds the discs, and the residues in each, that walk tries. Only a fault can reach it.
const maxEffort = 1 << 14

// walk offers the x of points of y^2 = g over Q_p, a few at a time, until it is told that they are enough.
//
// On a disc of the line, g is a constant times a primitive polynomial h(s) in a parameter s of Z_p. Away
// from the roots of h modulo p, the class of a point depends only on s modulo p, or modulo 8 for p = 2. So
// the residues of a disc, and the smaller discs at those roots, reach every class.
func walk(ctx context.Context, g nf.Poly, p *big.Int, enough func(xs []nf.Elem) (bool, error)) error {
	prime, residues := nf.Big(p), maxEffort
	if arith.Equals(p, 2) {
		residues = 8
	} else if p.Cmp(arith.Int(maxEffort)) < 0 {
		residues = int(p.Int64())
	}
	for effort := 16; effort <= maxEffort; effort *= 4 {
		discs := []disc{{nf.Ints(0, 1), nf.Ints(1)}, {nf.Ints(1), nf.Monomial(prime, 1)}}
		for n := 0; n < min(len(discs), 4*effort); n++ {
			d := discs[n]
			h := d.form(g)
			if done, err := enough(d.points(h, p, min(effort, residues))); done || err != nil {
				return err
			}
			primitive, _ := zmat.Integral(h.Scale(nf.Content(h...).Inv()))
			if zmat.IsZero(zmat.Mod(primitive[1:], zmat.Big(p))) {
				continue
			}
			roots, err := zmat.RootsMod(ctx, primitive, zmat.Big(p))
			if err != nil {
				return err
			}
			for _, r := range roots {
				s := nf.Poly{nf.Integer(r), prime}
				discs = append(discs, disc{d.x.Compose(s), d.z.Compose(s)})
			}
		}
	}
	return nil
}

// disc is the points (x(s) : z(s)) of the line, for s in Z_p.
type disc struct{ x, z nf.Poly }

// form returns g(x(s), z(s)).
func (d disc) form(g nf.Poly) (h nf.Poly) {
	for i, power := 4, nf.Ints(1); i >= 0; i, power = i-1, power.Mul(d.z) {
		h = h.Mul(d.x).Add(power.Scale(g.Coeff(i)))
	}
	return h
}

// points returns the x/z at those s from 1 to count where h, the quartic on the disc, is a nonzero square.
func (d disc) points(h nf.Poly, p *big.Int, count int) (xs []nf.Elem) {
	for n := range count {
		s := nf.Int(n + 1)
		if y := h.Eval(s); !y.IsZero() && local.IsSquare(y, p) {
			xs = append(xs, d.x.Eval(s).Div(d.z.Eval(s)))
		}
	}
	return xs
}
