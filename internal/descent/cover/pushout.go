package cover

import (
	"cmp"
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/model/cubic"
)

// constants holds what the pushout forms of one curve share, on its normal model.
type constants struct {
	slope, intercept nf.Elem    // the tangent at T is y - slope x - intercept
	forward, back    [2]nf.Elem // A and D, for T + S and for T - S
	line             [2]nf.Elem // the line through the fibre is y - line[1] x - line[0]
}

var constantsSlot lazy.Slot[*constants]

func constantsOf(f *lift.Fibre, n lift.Normal) *constants {
	k, _ := constantsSlot.Get(&f.Memo, func() (*constants, error) {
		e, t, sqrt := n.Shift.To, n.Shift.Apply(f.T), f.Embed(n.Sqrt)
		k := &constants{slope: e.Slope(t, t)}
		k.intercept = t.Y.Sub(k.slope.Mul(t.X))
		xs := f.Orbit(t.X)
		// x + A + D m vanishes at T and T ± S, where m = (y ± sqrt(Delta)(Eps x + Eta))/x.
		through := func(sign, other int) [2]nf.Elem {
			m := f.Orbit(t.Y.Add(n.Eps.Mul(t.X).Add(n.Eta).Mul(sqrt).Times(sign)).Div(t.X))
			d := xs[other].Sub(xs[0]).Div(m[0].Sub(m[other]))
			return [2]nf.Elem{xs[0].Add(d.Mul(m[0])).Neg(), d}
		}
		k.forward, k.back = through(1, 1), through(-1, 2)
		chord := e.Slope(t, ec.Point{X: xs[1], Y: f.Sigma(t.Y)})
		k.line = [2]nf.Elem{t.Y.Sub(chord.Mul(t.X)).Lowest(), chord.Lowest()}
		return k, nil
	})
	return k
}

// Pushout returns the pushout form of a lift of the covering's class (van Beek 3.5), over the field of
// the dual group. At a point above P its value is f_T(P)/B times a cube.
func (p *Plane) Pushout(l *lift.Lift) poly.Poly { return p.pushout(l.Fibre, l.Rho, l.B) }

func planeForm(ctx context.Context, c cohom.Class, simplify bool) (poly.Poly, error) {
	p, errPlane := PlaneOf(ctx, c)
	l, err := lift.Of(ctx, c)
	if err := cmp.Or(errPlane, err); err != nil {
		return poly.Poly{}, err
	} else if simplify {
		return p.SmallPushout(ctx, l)
	}
	return p.Pushout(l), nil
}

// pushout expands (v0 + v1 + v2)^3, where vi^3 = f_Ti/sigma^i(b) at Ti = T + iS.
//
// The chord through T and S, over the vertical at T + S, is a function r with f_T f_S = f_(T+S) r^3, so
// the cube roots can be tied together by v1 = v0 u rho/r. Each monomial in the vi is then a constant
// times a function known by its divisor, and sigma permutes the monomials:
//
//	v0^2 v1  = (rho/b) u (x + A + D conj(a u^3)/x)
//	v0^2 v2  = (C conj(u)/(b rho2)) (x + A' + D' a u^3/x)
//	v0 v1 v2 = (rho/(b rho2)) (the line through T0, T1, T2)
func (p *Plane) pushout(f *lift.Fibre, rho, b nf.Elem) poly.Poly {
	k, sqrt := constantsOf(f, p.normal), f.Embed(p.normal.Sqrt)
	direct := func(x nf.Elem) nf.Elem { return x.At(sqrt) }
	opposite := func(x nf.Elem) nf.Elem { return x.At(sqrt.Neg()) }
	a, abar, c := direct(p.a), opposite(p.a), p.c

	rhos, inverse := f.Orbit(rho), b.Inv()
	forward := rho.Mul(inverse)
	back := rho.Mul(rhos[1]).Mul(inverse).Div(a) // 1/(b rho2)
	middle := back.Mul(rho).Lowest().Times(6)
	trace := func(x, y nf.Elem) nf.Elem { return x.Mul(y).Trace() }
	y := inverse.Trace().Add(middle).Over(2)

	// The coefficients on the cubic monomials in u, conj(u) and Z.
	form := poly.Form(cubic.Vars, 3, []nf.Elem{
		y.Mul(a),
		forward.Trace().Mul(c).Times(3),
		trace(back, k.back[1]).Mul(a).Times(3),
		back.Trace().Mul(c.Square()).Times(3),
		trace(inverse, k.slope).Add(middle.Mul(k.line[1])).Mul(c).Neg(),
		trace(forward, k.forward[0]).Times(3),
		y.Mul(abar),
		trace(forward, k.forward[1]).Mul(abar).Div(c).Times(3),
		trace(back, k.back[0]).Mul(c).Times(3),
		trace(inverse, k.intercept).Add(middle.Mul(k.line[0])).Neg(),
	})
	return form.Substitute(cubic.Vars[:2], []poly.Poly{p.u(direct), p.u(opposite)}).Map(f.Descend)
}
