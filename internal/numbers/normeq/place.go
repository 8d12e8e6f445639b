package normeq

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/pari"
)

// place is the completion of Q, or of a quadratic field at the only prime above p.
type place struct {
	field    *nf.Field
	p        *big.Int
	pi       nf.Elem // a uniformiser
	ramified bool
}

func rationalPlace(p *big.Int) place { return place{field: nf.Q, p: p, pi: nf.Big(p)} }

// onlyPlace returns the prime of a quadratic ring above p, and false if there are two.
func (r *ring) onlyPlace(p *big.Int) (place, bool) {
	w := place{field: r.field, p: p, pi: nf.Big(p)}
	switch {
	case arith.Mod(r.disc, p).Sign() == 0:
		w.ramified, w.pi = true, r.root
		if w.valuation(w.pi) == 0 {
			w.pi = w.pi.Add(nf.Int(1))
		}
		return w, true
	case arith.Equals(p, 2):
		return w, arith.Residue(r.disc, 8) == 5
	}
	return w, big.Jacobi(r.disc, p) < 0
}

func (w place) wild() bool { return arith.Equals(w.p, 3) }

func (w place) valuation(x nf.Elem) int {
	if w.ramified {
		x = x.In(w.field).AbsoluteNorm()
	}
	return x.Valuation(w.p)
}

// unitPart writes a nonzero x as π^v times a unit.
func (w place) unitPart(x nf.Elem) (v int, unit nf.Elem) {
	if v = w.valuation(x); v != 0 {
		x = x.Mul(w.pi.Pow(-v))
	}
	return v, x.In(w.field)
}

// cubeRoot returns r with r³/x = 1 modulo p^digits, and whether x is a cube in the completion.
func (w place) cubeRoot(ctx context.Context, x nf.Elem, digits int) (nf.Elem, bool, error) {
	v, unit := w.unitPart(x)
	if v%3 != 0 {
		return x, false, nil
	}
	root, ok, err := w.firstDigits(ctx, unit)
	if !ok {
		return x, false, err
	}
	// Newton's iteration. libpari lifts roots only in unramified extensions, and no cube root above 3.
	if digits > 1 || w.ramified {
		modulus := arith.Pow(w.p, digits)
		unit = residue(unit, modulus)
		for !residue(root.Pow(3).Sub(unit), modulus).IsZero() {
			root = residue(root.Times(2).Add(unit.Div(root.Square())).Over(3), modulus)
		}
	}
	return root.Mul(w.pi.Pow(v / 3)), true, nil
}

// firstDigits returns a cube root of a unit modulo π, or modulo 9 above 3. From there Newton's
// iteration converges.
func (w place) firstDigits(ctx context.Context, unit nf.Elem) (nf.Elem, bool, error) {
	switch {
	case w.wild():
		root, ok := w.unitsMod9().cubeRoot(unit)
		return root, ok, nil
	case w.ramified:
		// Conjugation is trivial modulo a ramified π, so N(u) = u² there. If r³ = N(u), then (u/r)³ = u.
		root, ok, err := rationalPlace(w.p).firstDigits(ctx, unit.AbsoluteNorm())
		if !ok {
			return root, false, err
		}
		return residue(unit.Div(root), w.p), true, nil
	}
	return residueCubeRoot(ctx, unit, w.p)
}

// residueCubeRoot returns a cube root of a unit modulo p, which stays prime in the unit's field.
func residueCubeRoot(ctx context.Context, unit nf.Elem, p *big.Int) (nf.Elem, bool, error) {
	var modulus []*big.Int
	if k := unit.Field(); k != nf.Q {
		modulus = k.Modulus().Vector().Num
	}
	coordinates, den := residue(unit, p).Ints()
	root, err := pari.UnitRoot(ctx, coordinates, 3, modulus, p, 1)
	if root == nil {
		return unit, false, err
	}
	return unit.Field().FromInts(root, den), true, nil
}

// solve returns an element whose norm is b(1 + δ), for an integral b, with δ divisible by p and by
// 9·a1·a2. If b is not a local norm, the error calls the place by name.
func (w place) solve(ctx context.Context, m pure, b nf.Elem, name func() string) (triple, error) {
	digits := w.valuation(m.a1.Mul(m.a2).Times(9))
	if w.ramified {
		digits = (digits + 1) / 2
	}
	digits = max(1, digits)
	a := m.radicand()
	va, vb := w.valuation(a), w.valuation(b)
	if va%3 == 0 {
		if c, ok, err := w.cubeRoot(ctx, a, digits+vb+1); err != nil || ok {
			return m.splitSolution(c, b), err
		}
	}
	// α^k has norm a^k, so b is a norm if b/a^k is a cube. Away from 3 there are no other norms.
	for k := range 3 {
		if (vb-k*va)%3 != 0 {
			continue
		}
		if root, ok, err := w.cubeRoot(ctx, b.Div(a.Pow(k)), digits); err != nil || ok {
			return m.alphaPower(k).scale(root), err
		}
	}
	if w.wild() {
		if eta, ok, err := w.wildSolution(m, b); err != nil {
			return eta, err
		} else if ok {
			root, _, err := w.cubeRoot(ctx, b.Div(m.norm(eta)), digits)
			return eta.scale(root), err
		}
	}
	return triple{}, insoluble(name())
}
