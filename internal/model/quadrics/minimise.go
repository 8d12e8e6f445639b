package quadrics

import (
	"context"
	"fmt"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
)

// Minimise returns an equivalent integral pair, and the change with Det > 0 that leads to it.
//
// At every prime where the curve has a point, the result has the discriminant of the minimal model of
// the Jacobian, which is the least possible (Cremona, Fisher and Stoll). At any other prime it has the
// least that a search among the neighbouring lattices finds.
func (p *Pair) Minimise(ctx context.Context, known *arith.Primes) (*Pair, Change, error) {
	r := restriction{p.forms.saturated(), identity()}
	integral := pairOf(r.forms, zmat.Of(1))
	e, err := integral.MinimalCurve(ctx, known)
	if err != nil {
		return nil, Change{}, err
	}
	// The invariants are those of e times u^4 and u^6. The exponent of a prime in u is called the level.
	u, _, err := nf.Q.Root(ctx, integral.Disc().Div(e.Disc), 12)
	if err != nil {
		return nil, Change{}, err
	}
	levels, err := known.Factor(ctx, u.Num())
	if err != nil {
		return nil, Change{}, err
	}
	for _, level := range levels {
		if r, err = r.minimiseAt(ctx, level.Base, level.Exponent); err != nil {
			return nil, Change{}, err
		}
	}
	minimal, t := p.finish(r, zmat.Of(1))
	return minimal, t, nil
}

// minimiseAt lowers the level at p to 0, or as far as it can on a curve that has no point over Q_p.
func (r restriction) minimiseAt(ctx context.Context, p *big.Int, level int) (restriction, error) {
	for level > 0 {
		lower, drop, err := r.forms.lower(ctx, zmat.Big(p))
		if err != nil {
			return r, err
		}
		if drop == 0 {
			pair := pairOf(r.forms, zmat.Of(1))
			soluble, err := pair.IsSolubleAt(ctx, local.At(p))
			if soluble {
				err = fault.New(fault.Undecided, "no way was found to minimise %.300s at %s", pair, p)
			}
			return r, err
		}
		r, level = restriction{lower.forms, zmat.Mul(lower.basis, r.basis)}, level-drop
	}
	return r, nil
}

// maxLattices bounds the search for one step down, which seldom needs more than six.
const maxLattices = 500

// lower returns a restriction of a saturated pencil whose level at p is less, and by how much. That is 0
// if it finds none.
//
// A move takes a subspace modulo p, restricts the forms to the lattice above it, and saturates. It raises
// the level by the exponent of the index of the lattice, and lowers it by that of the index of the forms.
// The search is by breadth, through the moves that keep the level.
func (q pencil) lower(ctx context.Context, p zmat.Int) (restriction, int, error) {
	queue, seen := []restriction{{q, identity()}}, map[string]bool{fmt.Sprint(identity()): true}
	for n := 0; n < min(len(queue), maxLattices); n++ {
		subspaces, err := queue[n].forms.subspaces(ctx, p)
		if err != nil {
			return restriction{}, 0, err
		}
		var level []restriction
		for _, s := range subspaces {
			basis := s.Lattice(4, p)
			gain, _ := arith.Remove(queue[n].forms.on(basis).index().Big(), p.Big())
			drop := gain - (4 - s.Dim())
			if drop < 0 {
				continue
			}
			next := queue[n].on(basis)
			if next.forms = next.forms.saturated(); drop > 0 {
				return next, drop, nil
			}
			level = append(level, next)
		}
		for _, next := range level {
			key, err := latticeKey(ctx, next.basis)
			if err != nil {
				return restriction{}, 0, err
			}
			if !seen[key] {
				seen[key], queue = true, append(queue, next)
			}
		}
	}
	return restriction{}, 0, nil
}

// latticeKey is the same for two bases exactly when their lattices differ by a scalar.
func latticeKey(ctx context.Context, basis zmat.Matrix) (string, error) {
	content := zmat.Content(zmat.Flat(basis))
	basis = seq.Map(basis, func(v zmat.Vector) zmat.Vector { return zmat.Quo(v, content) })
	hermite, err := zmat.HermiteMod(ctx, basis, determinant(basis).Abs())
	return fmt.Sprint(hermite), err
}
