package normeq

// The reduction method: van Beek's Algorithm 4.2.2, and its variant of section 4.4.

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Move is a way to replace the equation for (a, b) by an equivalent one.
type Move string

// The moves.
const (
	RemoveCubes Move = "cubes"    // a and b become cube-free integers
	Exchange    Move = "exchange" // (b, a)
	ReduceForm  Move = "reduce"   // (a, b2·F(U, V)), where b = b1·b2² and F = ((cX + b1·Y)³ − aX³)/b1
	Combine     Move = "combine"  // (a + εb, a²b), for a unit ε that is a cube
	Finished    Move = "solved"   // a, b or b/a is a cube
	Stalled     Move = "stalled"  // no move helps, which cannot happen over Q; the lattice method takes over
)

// Step is an equation and the move made from it.
type Step struct {
	A, B    nf.Elem
	Move    Move
	C, U, V nf.Elem // only for ReduceForm

	// For RemoveCubes the cube roots of what left a and b; for Combine ε; for ReduceForm b2·(cU + b1·V)
	// and b2·U.
	x, y nf.Elem
}

// Factor is a power of an element.
type Factor struct {
	Base     nf.Elem
	Exponent int
}

// Descent is a run of the reduction method.
type Descent struct {
	Steps   []Step
	Factors []Factor // their product solves the equation
}

// Expand multiplies out the solution.
func (d *Descent) Expand() nf.Elem {
	return nf.Product(seq.Map(d.Factors, func(f Factor) nf.Elem { return f.Base.Pow(f.Exponent) })...)
}

// descender makes the moves, on elements of the ring's own field.
type descender struct {
	euclidean
	known *arith.Primes
}

// Descend solves the equation of SolveIn by the reduction method, and keeps the steps.
func Descend(ctx context.Context, l *nf.Field, b nf.Elem, known *arith.Primes) (*Descent, error) {
	b, opt, err := prepare(l, b, Options{Primes: known})
	if err != nil {
		return nil, err
	}
	a, isPure := radicandOf(l)
	if !isPure {
		return nil, notPure(Reduction)
	}
	r, err := newEuclidean(ctx, l.Base(), opt.Primes)
	if err != nil {
		return nil, err
	}
	if err := checkSoluble(ctx, l.Base(), a, b, opt.Primes); err != nil {
		return nil, err
	}
	d := descender{r, opt.Primes}
	var steps []Step
	for next := (Step{A: r.in(a), B: r.in(b)}); next.Move == ""; {
		step := next
		if next, err = d.move(ctx, &step); err != nil {
			return nil, err
		}
		steps = append(steps, step)
	}
	var solution product
	for _, step := range slices.Backward(steps) {
		if solution, err = d.undo(ctx, step, solution); err != nil {
			return nil, err
		}
	}
	result, norm := &Descent{Steps: seq.Map(steps, d.publish)}, nf.Int(1)
	for _, f := range slices.Backward(solution) {
		coeffs := f.base.each(r.out)
		base := l.FromCoeffs(coeffs[:]...)
		result.Factors, norm = append(result.Factors, Factor{base, f.exponent}), norm.Mul(base.Norm().Pow(f.exponent))
	}
	if !norm.Equal(b) {
		return nil, fault.New(fault.Internal, "the product for b = %s in %s has the wrong norm", b, l.Key())
	}
	return result, nil
}

// publish returns a step over the field as it was given.
func (d descender) publish(s Step) Step {
	public := Step{A: d.out(s.A), B: d.out(s.B), Move: s.Move}
	if s.Move == ReduceForm {
		public.C, public.U, public.V = d.out(s.C), d.out(s.U), d.out(s.V)
	}
	return public
}

// move chooses the move for s and returns the next equation, or s itself if it is the last. Each
// exchange or combination makes a smaller, and each other move makes b smaller or integral.
func (d descender) move(ctx context.Context, s *Step) (Step, error) {
	fa, err := d.factor(ctx, s.A, d.known)
	if err != nil {
		return *s, err
	}
	fb, err := d.factor(ctx, s.B, d.known)
	if err != nil {
		return *s, err
	}
	if !fa.scale.IsOne() || !fb.scale.IsOne() {
		s.Move, s.x, s.y = RemoveCubes, fa.scale, fb.scale
		return Step{A: s.A.Div(s.x.Pow(3)), B: s.B.Div(s.y.Pow(3))}, nil
	}
	if _, ok := d.evident(s.A, s.B); ok {
		s.Move = Finished
		return *s, nil
	}
	if smaller(s.B, s.A) {
		s.Move = Exchange
		return Step{A: s.B, B: s.A}, nil
	}
	if b, err := d.reduceForm(ctx, s, fb); err != nil || smaller(b, s.B) {
		s.Move = ReduceForm
		return Step{A: s.A, B: b}, err
	}
	return d.combine(s), nil
}

// combine is the last resort, for a and b of nearly one size.
func (d descender) combine(s *Step) Step {
	s.Move = Stalled
	next := *s
	for _, unit := range d.smallIntegers(1) {
		if a := s.A.Add(unit.Pow(3).Mul(s.B)); smaller(a, next.A) {
			s.Move, s.x, next = Combine, unit, Step{A: a, B: s.A.Square().Mul(s.B)}
		}
	}
	return next
}

// reduceForm finds a small value of the form F, and returns the b to which it leads.
func (d descender) reduceForm(ctx context.Context, s *Step, f factored) (b nf.Elem, err error) {
	if s.C, err = d.cubeRootModulo(ctx, s.A, f); err != nil {
		return b, err
	}
	form := Cubic{s.C.Pow(3).Sub(s.A).Div(f.x1), s.C.Square().Times(3), s.C.Mul(f.x1).Times(3), f.x1.Square()}
	change, err := d.reduceCubic(ctx, form)
	if err != nil {
		return b, err
	}
	// Over Q these include (1, 1) and (1, 2), without which Davenport's bound (Theorem 4.1.4) can fail.
	reduced, small := form.Substitute(change), d.smallIntegers(4/d.field.Dim())
	x, y, least := nf.Int(1), nf.Int(0), reduced[0]
	for _, u := range small {
		for _, v := range small {
			if value := reduced.Eval(u, v); !value.IsZero() && smaller(value, least) {
				x, y, least = u, v, value
			}
		}
	}
	s.U, s.V = change.apply(x, y)
	s.x, s.y = s.C.Mul(s.U).Add(f.x1.Mul(s.V)).Mul(f.x2), s.U.Mul(f.x2)
	return least.Mul(f.x2), nil
}

// evident solves the equation for cube-free a and b if a, b or b/a is a cube.
func (d descender) evident(a, b nf.Elem) (triple, bool) {
	m := pure{a, nf.Int(1)}
	for _, unit := range d.smallIntegers(1) {
		switch cube := unit.Pow(3); {
		case b.Equal(cube):
			return scalar(unit), true
		case b.Equal(a.Mul(cube)):
			return m.alphaPower(1).scale(unit), true
		case a.Equal(cube):
			return m.splitSolution(unit, b), true
		}
	}
	return triple{}, false
}
