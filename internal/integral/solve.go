package integral

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/model/plane"
	"desc/internal/numbers/local"
	"desc/internal/rank/equation"
)

// OnCurve returns the S-integral points of a Weierstrass model over Q, which need not be minimal or integral.
func OnCurve(ctx context.Context, e *ec.Curve, opts Options) (Solution, error) {
	if err := cmp.Or(e.OverQ(), opts.check()); err != nil {
		return Solution{}, err
	}
	s := Solution{Proof: new(Proof)}
	var err error
	if s.Points, s.Assumes, err = byGenerators(ctx, weierstrass{e}, opts, s.Proof); err != nil {
		return Solution{}, err
	}
	left, right := e.Sides()
	return s.finish(curvetext.SystemOf(left.Sub(right)), opts.S)
}

// OnEquation returns the S-integral solutions of a plane equation, or of two quadratics in three variables, with
// coordinates in the order of the variables. The known primes help to factor its invariants.
func OnEquation(ctx context.Context, c curvetext.Curve, known *arith.Primes, opts Options) (Solution, error) {
	system := c.Model.System
	switch err := opts.check(); {
	case err != nil:
		return Solution{}, err
	case c.Field != nil:
		return Solution{}, fault.New(fault.Unsupported, "integral points are found only over Q, and %.200s is over %s",
			system.Text, c.Field)
	case c.Model.Projective:
		return Solution{}, fault.New(fault.Value,
			"%.200s is homogeneous, so its integer solutions are the multiples of its rational "+
				"points, which rank finds; for integral points, set a variable to 1", system.Text)
	}
	for i, g := range opts.Generators {
		if g.Curve == nil && (len(g.Coordinates) != len(system.Variables()) || !system.IsSolution(g.Coordinates)) {
			return Solution{}, fault.New(fault.Value, "generator %d, %.200v, is not a point of %.200s", i+1,
				g.Coordinates, system.Text)
		}
	}
	p := &problem{System: system, known: known, opts: opts, proof: new(Proof)}
	points, assumes, err := p.solve(ctx)
	if err != nil {
		return Solution{}, err
	}
	return Solution{points, assumes, p.proof}.finish(system, opts.S)
}

// finish checks the points that were found, and keeps the solutions among them.
func (s Solution) finish(system *curvetext.System, primes []*big.Int) (Solution, error) {
	s.Points = slices.DeleteFunc(s.Points, func(p []nf.Elem) bool {
		return p == nil || slices.ContainsFunc(p, func(a nf.Elem) bool { return !isIntegral(a.Rat(), primes) })
	})
	order := func(p, q []nf.Elem) int {
		return slices.CompareFunc(p, q, func(a, b nf.Elem) int { return a.Sub(b).Sign() })
	}
	slices.SortFunc(s.Points, order)
	s.Points = slices.CompactFunc(s.Points, func(p, q []nf.Elem) bool { return order(p, q) == 0 })
	cleared := &curvetext.System{Forms: system.Forms}
	for _, p := range s.Points {
		if !cleared.IsSolution(p) {
			return Solution{}, fault.New(fault.Internal, "the integral point %v is not on %s", p, system.Text)
		}
	}
	s.Points = slices.DeleteFunc(s.Points, func(p []nf.Elem) bool { return !system.IsSolution(p) })
	return s, nil
}

// A problem is some affine equations. Its methods return points that include the solutions.
type problem struct {
	*curvetext.System
	known *arith.Primes
	opts  Options
	proof *Proof
}

func (p *problem) solve(ctx context.Context) ([][]nf.Elem, hypothesis.Set, error) {
	if len(p.Forms) == 2 {
		m, err := equation.Pair(ctx, p.System, p.known)
		if err != nil {
			return nil, nil, err
		}
		return p.onModel(ctx, plainlyCharted(m))
	}
	f := p.Forms[0].Substitute(p.Variables(), seq.Map(plane.Vars, poly.Var)).Primitive()
	constant := f.Coeff(plane.Vars, 0, 0)
	form := f.Sub(poly.Const(constant))
	isThue := form.IsHomogeneous() && form.Degree() > 2 && !constant.IsZero()
	if isThue && len(p.opts.S) == 0 && p.opts.Generators == nil {
		pairs, err := Thue(ctx, form, [2]string(plane.Vars), constant.Neg())
		p.proof.say("This is a Thue equation, which thue solves with no hypothesis.")
		return seq.Map(pairs, func(pair Pair) []nf.Elem { return seq.Map(pair[:], nf.Big) }), nil, err
	}
	c, err := asCover(ctx, f)
	switch {
	case err != nil:
		return nil, nil, err
	case c != nil:
		return p.onCover(ctx, c)
	case f.Degree() != 3:
		return nil, nil, plane.Refusal(ctx, f, p.Text)
	}
	m, err := equation.Cubic(ctx, f, p.known)
	if errors.Is(err, fault.ErrSingular) {
		err = plane.Refusal(ctx, f, p.Text)
	}
	if err != nil {
		return nil, nil, err
	}
	return p.onModel(ctx, plainlyCharted(m))
}

// A direct search is taken at once if it is quick. A slow one is the last resort, and each unit of effort allows
// five times as long.
const quickSeconds, slowSeconds = 1, 60

func (p *problem) onCover(ctx context.Context, c *cover) (points [][]nf.Elem, assumes hypothesis.Set, err error) {
	singular, err := c.SingularPoints(ctx)
	if err != nil {
		return nil, nil, err
	}
	p.proof.say("The equation is birational to w^2 = %s.", c.G.Format("x"))
	if x := poly.Form(p.Variables(), 1, c.fromUser.Rows()[0]).String(); x != "x" {
		p.proof.say("Here x stands for %s.", x)
	}
	if len(singular) > 0 {
		p.proof.say("Its singular points were tried apart.")
	}
	plan := &direct{seconds: math.Inf(1)}
	if len(p.opts.S) == 0 {
		if plan, err = planDirect(ctx, c); err != nil {
			return nil, nil, err
		}
	}
	isDirect := plan.seconds <= quickSeconds
	if !isDirect {
		var sh *charted
		if sh, err = c.charted(ctx, p.known); err == nil {
			points, assumes, err = p.onModel(ctx, sh)
		}
		gaveUp := fault.Is(err, fault.Undecided) || fault.Is(err, fault.Limit)
		isDirect = gaveUp && plan.seconds <= slowSeconds*math.Pow(5, float64(p.opts.Strategy.Effort))
	}
	if isDirect {
		p.proof, assumes = p.proof.restarted(), nil
		points, err = plan.run(ctx, p.proof)
	}
	return append(points, seq.Map(singular, c.toUser.Apply)...), assumes, err
}

func (p *problem) onModel(ctx context.Context, sh *charted) (points [][]nf.Elem, assumes hypothesis.Set, err error) {
	if len(p.opts.S) > 0 && sh.origin == nil {
		return nil, nil, fault.New(fault.Unsupported,
			"S-integral points are found on Weierstrass equations and on y^2 = a cubic, but not on %.200s", p.Text)
	}
	if sh.curve, err = sh.model.Target(ctx); err != nil {
		return nil, nil, err
	}
	if sh.origin == nil {
		places, err := sh.model.Obstructions(ctx)
		if err != nil {
			return nil, nil, err
		}
		if len(places) > 0 {
			p.proof.say("The smooth curve has no point over %s.",
				strings.Join(seq.Map(places, local.Place.Completion), " or "))
			return nil, nil, nil
		}
	}
	return byGenerators(ctx, sh, p.opts, p.proof)
}
