package integral

import (
	"context"
	"fmt"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/model/plane"
	"desc/internal/rank"
)

// Options say which points are wanted, and how hard to work for them.
type Options struct {
	S          []*big.Int // the primes that denominators may hold
	Strategy   rank.Options
	Saturation int // the prime up to which to saturate
	// Generators are said to span a subgroup of finite index, unless they are nil.
	Generators []Generator
}

// Generator is a point of a model of the Jacobian, or if Curve is nil, of the equation.
type Generator struct {
	Curve       *ec.Curve
	Point       ec.Point
	Coordinates []nf.Elem
}

// Solution is all the solutions of an equation, in order, if the hypotheses hold.
type Solution struct {
	Points  [][]nf.Elem
	Assumes hypothesis.Set
	Proof   *Proof
}

// The limits on S. The first bound, and so the precision, grows with the number of primes.
const (
	maxPrimes    = 200
	maxPrimeBits = 60
)

// check puts S in order, and refuses what is out of range. That S holds primes is for the caller to prove.
func (o *Options) check() error {
	o.S = arith.Union(o.S)
	if len(o.S) > maxPrimes || len(o.S) > 0 && o.S[len(o.S)-1].BitLen() > maxPrimeBits {
		return fault.New(fault.Limit, "S-integral points are found for at most %d primes, each below 2^%d", maxPrimes,
			maxPrimeBits)
	}
	return nil
}

// byGenerators finds generators of the Jacobian, and from them some points of a shape that include the solutions.
// The error is of kind Undecided unless the rank and the saturation are proved, or generators were given.
func byGenerators(ctx context.Context, sh shape, opts Options, proof *Proof) ([][]nf.Elem, hypothesis.Set, error) {
	given, err := givenPoints(ctx, sh, opts.Generators)
	if err != nil {
		return nil, nil, err
	}
	opts.Strategy.Points = given
	r, par, err := sh.study(ctx, opts.Strategy)
	if err != nil {
		return nil, nil, r.Stopped(err)
	}
	var assumes hypothesis.Set
	if opts.Generators != nil {
		assumes, err = checkClaim(ctx, r, len(given))
	} else if assumes = r.Assumes; r.Lower() != r.Upper {
		err = fault.New(fault.Undecided,
			"the rank of %.200s is not settled: %s. %s If you know generators, pass them as generators:",
			r.Curve, r.Summary(), r.Next)
	}
	switch {
	case err != nil:
		return nil, nil, err
	case par == nil:
		return nil, nil, fault.New(fault.Undecided,
			"no rational point of the equation was found, nor shown not to exist")
	case par.back == nil:
		proof.say("The smooth curve has no rational point, as none lies above any point of its Jacobian %s.", r.Curve)
		return nil, assumes, nil
	}
	lattice, err := mordell.Saturate(ctx, r.Curve, r.Points, opts.Saturation)
	switch {
	case err != nil:
		return nil, nil, err
	case !lattice.Saturated && opts.Generators == nil:
		return nil, nil, fault.New(fault.Undecided,
			"the points found may generate a subgroup of E(Q) whose index has a prime factor "+
				"above %d; allow more with saturation:, or accept them with generators: "+
				"mordell_weil(E).generators", lattice.Bound)
	case !lattice.Saturated:
		assumes = assumes.And(hypothesis.Saturation(lattice.Bound))
	}
	proof.Curve, proof.Basis = r.Curve, lattice.Basis
	points, err := par.points(ctx, r.Curve, lattice.Basis, opts.S, proof)
	return points, assumes, err
}

// givenPoints returns independent points of the Jacobian that span what the generators do, up to a finite index.
func givenPoints(ctx context.Context, sh shape, generators []Generator) ([]ec.Point, error) {
	e, points := sh.jacobian(), make([]ec.Point, len(generators))
	for i, g := range generators {
		if g.Curve == nil {
			p, ok, err := sh.image(ctx, g.Coordinates)
			if points[i] = p; err != nil {
				return nil, err
			} else if !ok {
				return nil, fault.New(fault.Value, "generator %d, %.200v, is not a smooth point of the equation", i+1,
					g.Coordinates)
			}
			continue
		}
		iso, ok, err := g.Curve.IsomorphismTo(ctx, e)
		if err != nil {
			return nil, err
		} else if !ok {
			return nil, fault.New(fault.Value, "generator %d lies on %.200s, which is not the Jacobian %.200s", i+1,
				g.Curve, e)
		}
		points[i] = iso.Apply(g.Point)
	}
	if len(points) == 0 {
		return nil, nil
	}
	return mordell.Independent(ctx, e, points)
}

// checkClaim tests the claim that the rank is a given number, and returns the hypotheses under which it holds.
// A claim of the wrong parity is not disproved, but a list that rests on it is worthless.
func checkClaim(ctx context.Context, r *rank.Result, claim int) (hypothesis.Set, error) {
	switch {
	case r.Lower() > claim:
		return nil, fault.New(fault.Value,
			"the generators span a group of rank %d, but %.200s has %d independent points: %.200v; "+
				"add the missing ones, or leave generators: out", claim, r.Curve, r.Lower(), r.Points)
	case r.Upper == claim:
		return r.Assumes, nil
	}
	sign, err := mordell.RootNumber(ctx, r.Curve, nil)
	if err == nil && (sign < 0) != (claim%2 == 1) {
		err = fault.New(fault.Undecided, "the generators span a group of rank %d, but %.200s has the root number %d, "+
			"so by the parity conjecture one is missing", claim, r.Curve, sign)
	}
	return hypothesis.Set{fmt.Sprintf("rank %d", claim)}, err
}

// points returns the finite points of the equation whose x is S-integral, and perhaps others.
func (par *parametrisation) points(ctx context.Context, e *ec.Curve, basis []ec.Point, primes []*big.Int,
	proof *Proof) ([][]nf.Elem, error) {
	m, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	x := poly.Var("x").Scale(m.U.Square())
	y := poly.Sum(poly.Var("y").Scale(m.U.Pow(3)), x.Scale(m.S), poly.Const(m.T))
	onMinimal := par.x.Substitute(plane.Vars, []poly.Ratio{poly.Whole(x.Add(poly.Const(m.R))), poly.Whole(y)})
	c, err := newCoordinate(ctx, m.To, onMinimal)
	if err != nil {
		return nil, err
	}
	found, err := searchCurve(ctx, c, seq.Map(basis, m.Apply), primes, proof)
	var points [][]nf.Elem
	for _, p := range seq.Map(found, m.Back) {
		points = append(points, par.back(p), par.back(e.Neg(p)))
	}
	return points, err
}
