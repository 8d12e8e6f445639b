package even

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model/squaresieve"
)

// Descents is the descents by the 2-isogenies of an integral model over Q.
type Descents struct {
	// Bound is at least the dimension of the 2-Selmer group modulo the torsion, and has its parity. For that
	// dimension is the bound of any one isogeny, less the even rank of the pairing on its first side.
	Bound   int
	Torsion int // the dimension of E(Q)[2]

	curve *ec.Curve
	best  *Descent
	root  nf.Elem // the model of that descent has 4x - root for x
}

// Of returns nil if the curve has no point of order 2, or a bad prime that does not fit in a word, or if it gives up.
func Of(ctx context.Context, e *ec.Curve) (*Descents, error) {
	bad, err := e.BadPrimes(ctx)
	if err != nil {
		return nil, err
	}
	support := arith.Union(bad, []*big.Int{arith.Int(2)})
	primes := new(Primes)
	if support[len(support)-1].BitLen() > 62 || !primes.Reset(seq.Map(support, (*big.Int).Uint64)) {
		return nil, nil
	}
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	c := &Descents{curve: e}
	for _, p := range torsion.Points[1:] {
		if !e.Ordinate(p).IsZero() {
			continue
		}
		c.Torsion = min(c.Torsion+1, 2)
		root := p.X.Times(4)
		a := root.Times(3).Add(e.B2)
		b := a.Add(e.B2).Mul(root).Add(e.B4.Times(8))
		d := primes.Descend(Isogeny{a.Num(), factored(b, support), factored(a.Square().Sub(b.Times(4)), support)})
		if d == nil {
			continue
		}
		if d.Bound > 1 {
			d.pair(0, 2)
		}
		if c.best == nil || d.Bound < c.Bound {
			c.Bound, c.best, c.root = d.Bound, d, root
		}
	}
	if c.best == nil {
		return nil, nil
	}
	return c, nil
}

func factored(n nf.Elem, primes []*big.Int) word.Factored {
	return word.Factored{Negative: n.Sign() < 0, Exponents: seq.Map(primes, n.Valuation)}
}

// Glance searches a small box on the quartics y^2 = d u^4 + A u^2 v^2 + (B/d) v^4 of the first few classes d of both
// Selmer groups. It passes on each point of the curve that it finds, until take returns false.
func (c *Descents) Glance(ctx context.Context, take func(ec.Point) bool) error {
	const side, maxClasses = 700, 8
	first := c.best.sides[0]
	for dual, s := range []*selmer{first, first.selmer(first.dual())} {
		if s == nil {
			continue
		}
		b := s.integer(s.b)
		for i, e := range s.B.Exponents {
			b.Mul(b, arith.Pow(new(big.Int).SetUint64(s.primes[i]), e/2*2))
		}
		for _, class := range s.cosets(maxClasses) {
			d, zero := s.integer(class), new(big.Int)
			form := squaresieve.Form{arith.Quo(b, d), zero, s.A, zero, d}
			found, err := squaresieve.First(ctx, form, squaresieve.Box{X: side, Z: side}, 1)
			if err != nil {
				return err
			}
			if len(found) == 0 || found[0].X == 0 || found[0].Z == 0 {
				continue
			}
			u, v, y := nf.Int(found[0].X), nf.Int(found[0].Z), nf.Big(found[0].Y)
			x, w := u.Div(v).Square().Mul(nf.Big(d)), u.Mul(y).Mul(nf.Big(d)).Div(v.Pow(3))
			if dual == 1 { // the dual isogeny carries it back
				x, w = w.Div(x.Times(2)).Square(), w.Mul(x.Square().Sub(nf.Big(b))).Div(x.Square().Times(8))
			}
			if !take(c.curve.WithOrdinate(x.Add(c.root).Over(4), w.Over(4))) {
				return nil
			}
		}
	}
	return nil
}

// cosets returns up to n classes that are distinct and not trivial modulo that of the point (0, 0).
func (s *selmer) cosets(n int) []class {
	all := []class{0}
	for _, c := range kernel(append([]class(nil), s.basis...), s.b&-s.b) {
		for _, earlier := range all[:min(len(all), n+1-len(all))] {
			all = append(all, earlier^c)
		}
	}
	return all[1:]
}
