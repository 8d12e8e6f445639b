package cubicdescent

import (
	"math"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/zz"
)

// Pair is a coprime (a, b), which stands for the x that Form.M gives it.
type Pair struct{ A, B int }

func (u Pair) plus(n int, w Pair) Pair { return Pair{u.A + n*w.A, u.B + n*w.B} }

// positive chooses between a pair and its negative.
func (u Pair) positive() Pair {
	if u.B < 0 || u.B == 0 && u.A < 0 {
		return Pair{-u.A, -u.B}
	}
	return u
}

// Form is the cubic f of a curve after a change of variable: Z^3 f(X/Z) = K F(a, b), where X = M[0] a + M[1] b and
// Z = M[2] a + M[3] b. The coefficient of a^3 comes first.
type Form struct {
	F, M [4]zz.Int
	K    zz.Int
}

func (f *Form) at(a, b zz.Int) zz.Int {
	high := f.F[0].Mul(a).Add(f.F[1].Mul(b)).Mul(a.Mul(a))
	return f.F[2].Mul(a).Add(f.F[3].Mul(b)).Mul(b.Mul(b)).Add(high)
}

func (f *Form) x(a, b zz.Int) zz.Int { return f.M[0].Mul(a).Add(f.M[1].Mul(b)) }
func (f *Form) z(a, b zz.Int) zz.Int { return f.M[2].Mul(a).Add(f.M[3].Mul(b)) }
func (f *Form) det() zz.Int          { return f.M[0].Mul(f.M[3]).Sub(f.M[1].Mul(f.M[2])) }

// hessian returns the quadratic covariant, which has a double root wherever F has one.
func (f *Form) hessian() (p, q, r zz.Int) {
	c := &f.F
	return c[1].Mul(c[1]).Sub(c[0].Mul(c[2]).Times(3)),
		c[1].Mul(c[2]).Sub(c[0].Mul(c[3]).Times(9)),
		c[2].Mul(c[2]).Sub(c[1].Mul(c[3]).Times(3))
}

func (f *Form) disc() zz.Int {
	p, q, r := f.hessian()
	return p.Mul(r).Times(4).Sub(q.Mul(q)).Exact(zz.Of(3))
}

// shift puts a + nb for a.
func (f *Form) shift(n zz.Int) {
	for last := 3; last > 0; last-- {
		for i := 1; i <= last; i++ {
			f.F[i] = f.F[i].Add(f.F[i-1].Mul(n))
		}
	}
	f.M[1], f.M[3] = f.M[1].Add(f.M[0].Mul(n)), f.M[3].Add(f.M[2].Mul(n))
}

// swap exchanges a and b.
func (f *Form) swap() {
	slices.Reverse(f.F[:])
	f.M = [4]zz.Int{f.M[1], f.M[0], f.M[3], f.M[2]}
}

// maximise makes the ring of F maximal at p. By Davenport and Heilbronn it is so unless p divides F, or p^2 divides
// its value at a multiple root modulo p.
func (f *Form) maximise(p zz.Int) {
	c := &f.F
	for {
		for p.Divides(c[0]) && p.Divides(c[1]) && p.Divides(c[2]) && p.Divides(c[3]) {
			f.F, f.K = [4]zz.Int{c[0].Exact(p), c[1].Exact(p), c[2].Exact(p), c[3].Exact(p)}, f.K.Mul(p)
		}
		square := p.Mul(p)
		if !f.centreMultipleRoot(p) || !square.Divides(c[3]) {
			return
		}
		f.F, f.K = [4]zz.Int{c[0].Mul(p), c[1], c[2].Exact(p), c[3].Exact(square)}, f.K.Mul(square)
		f.M[0], f.M[2] = f.M[0].Mul(p), f.M[2].Mul(p)
	}
}

// centreMultipleRoot moves a multiple root modulo p to a = 0, and reports whether there is one.
func (f *Form) centreMultipleRoot(p zz.Int) bool {
	c := &f.F
	centred := func() bool { return p.Divides(c[3]) && p.Divides(c[2]) }
	if p.Divides(c[0]) && p.Divides(c[1]) {
		f.swap()
	} else if small, _ := p.Small(); small <= 3 {
		for tried := 1; tried < small && !centred(); tried++ {
			f.shift(zz.Of(1))
		}
	} else {
		below, above, _ := f.hessian()
		if below = below.Times(2); p.Divides(below) {
			below, above = c[0].Times(3), c[1]
		}
		inverse, _ := below.Mod(p).InverseMod(p)
		f.shift(above.Neg().Mod(p).MulMod(inverse, p))
	}
	return centred()
}

func (f *Form) size() zz.Int {
	return f.F[0].Abs().Add(f.F[3].Abs()).Times(3).Add(f.F[1].Abs()).Add(f.F[2].Abs())
}

// reduce makes the coefficients small, with the first below the last. A large form has roots that lie close
// together. If all three do, they are near their mean, and if two do, they are near the roots of the Hessian.
func (f *Form) reduce() {
	for idle := 0; idle < 2; idle++ {
		p, q, _ := f.hessian()
		best, least := *f, f.size()
		for _, centre := range [2][2]zz.Int{{f.F[1], f.F[0].Times(3)}, {q, p.Times(2)}} {
			if centre[1].IsZero() {
				continue
			}
			n, _ := centre[1].Sub(centre[0].Times(2)).DivMod(centre[1].Times(2))
			if n.IsZero() {
				continue
			}
			moved := *f
			moved.shift(n)
			if size := moved.size(); size.Cmp(least) < 0 {
				best, least, idle = moved, size, -1
			}
		}
		*f = best
		f.swap()
	}
	if f.F[0].Abs().Cmp(f.F[3].Abs()) > 0 {
		f.swap()
	}
}

// skew returns the ratio of |a| to |b| at which the terms of F are best balanced, or 1 if that is less.
func (f *Form) skew() float64 {
	var logs [4]float64
	for i, c := range f.F {
		logs[i] = logAbs(c)
	}
	first := max((logs[2]-logs[0])/2, (logs[3]-logs[0])/3)
	if f.F[1].IsZero() {
		return math.Exp(max(0, first))
	}
	return math.Exp(max(0, min(first, max(logs[2]-logs[1], (logs[3]-logs[1])/2))))
}

func logAbs(n zz.Int) float64 {
	if small, ok := n.Small(); ok {
		return math.Log(math.Abs(float64(small)))
	}
	return arith.LogAbs(n.Big())
}
