// Package twodescent is descent by multiplication by 2: libpari's bound on the rank, and the 2-Selmer group
// with its classes and their quartics.
package twodescent

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/pari"
)

// Descent is libpari's 2-descent on a curve over Q, with the costly class group computed.
type Descent struct {
	Curve   *ec.Curve
	Assumes hypothesis.Set
	Torsion int // the dimension of E[2](Q)

	model  ec.Isomorphism // to the minimal model, on which libpari works
	fields *pari.TwoDescent
}

var (
	fieldsSlot lazy.Slot[*pari.TwoDescent]
	proofSlot  lazy.Slot[bool]
)

// Up to this many bits of discriminant, a proof of the class group costs about as much as the descent.
const cheapProofBits = 32

// Of prepares the descent. The class group is kept with the curve, and certified if that is cheap.
// With a rational point of order 2 none is needed.
func Of(ctx context.Context, e *ec.Curve) (*Descent, error) {
	model, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	roots, err := nf.Q.Roots(ctx, e.Cubic())
	if err != nil {
		return nil, err
	}
	fields, err := fieldsSlot.Get(&model.To.Memo, func() (*pari.TwoDescent, error) {
		if _, err := e.BadPrimes(ctx); err != nil {
			return nil, err
		}
		return model.To.Pari().TwoDescent(ctx)
	})
	if err != nil {
		return nil, err
	}
	d := &Descent{Curve: e, Torsion: (len(roots) + 1) / 2, model: model, fields: fields}
	if fields.Disc == nil {
		return d, nil
	}
	if d.Assumes = hypothesis.GRH; fields.Disc.BitLen() <= cheapProofBits {
		return d.Certified(ctx)
	}
	return d, nil
}

// Certified returns the descent with its class group proved, which takes a time that grows as the
// square root of the field's discriminant.
func (d *Descent) Certified(ctx context.Context) (*Descent, error) {
	if d.Assumes.Proved() {
		return d, nil
	}
	ok, err := proofSlot.Get(&d.model.To.Memo, func() (bool, error) { return d.fields.Certify(ctx) })
	if err != nil {
		return nil, err
	}
	if !ok {
		return nil, fault.New(fault.Internal, "the class group of the cubic field of %s failed its certification", d.Curve)
	}
	proved := *d
	proved.Assumes = nil
	return &proved, nil
}

// Result is what a 2-descent shows: Upper = Selmer - Torsion - Pairing bounds the rank.
type Result struct {
	Selmer  int        // the dimension of the 2-Selmer group
	Pairing int        // the rank of the Cassels-Tate pairing on it, which is the dimension of Sha[2]/2Sha[4]
	Upper   int        // the bound on the rank
	Points  []ec.Point // on the curve as given, and independent modulo torsion and 2E(Q)
}

// Run computes the Selmer group and the pairing, and searches the coverings that the known rational
// points do not explain. The time of the search grows about as the cube of the effort, from 0 up.
func (d *Descent) Run(ctx context.Context, effort int, known []ec.Point) (Result, error) {
	known = slices.DeleteFunc(slices.Clone(known), ec.Point.IsZero)
	r, err := d.fields.Rank(ctx, effort, nf.Each(known, func(p ec.Point) pari.Point { return ec.PariPoint(d.model.Apply(p)) }))
	if err != nil {
		return Result{}, err
	}
	points := nf.Each(r.Points, func(p pari.Point) ec.Point { return d.model.Back(ec.PointOf(p)) })
	astray := slices.ContainsFunc(points, func(p ec.Point) bool { return !d.Curve.Contains(p) })
	if astray || len(points) > r.Upper || r.Pairing%2 != 0 {
		return Result{}, fault.New(fault.Internal, "the 2-descent on %s gave the bound %d, a pairing of rank %d and the points %v", d.Curve, r.Upper, r.Pairing, points)
	}
	return Result{r.Upper + r.Pairing + d.Torsion, r.Pairing, r.Upper, points}, nil
}

// Cost predicts the work of Of, from sizes alone.
type Cost struct {
	Digits  int     // of the discriminant of the cubic field; 0 if no class group is needed
	Seconds float64 // a rough time for the class group, good to a factor of about 5
}

// Predict returns the cost of the class group. It factors the curve's discriminant, and nothing else.
func Predict(ctx context.Context, e *ec.Curve) (Cost, error) {
	model, err := e.Minimal(ctx)
	if err != nil {
		return Cost{}, err
	}
	if roots, err := nf.Q.Roots(ctx, e.Cubic()); err != nil || len(roots) > 0 {
		return Cost{}, err
	}
	bad, err := e.BadPrimes(ctx)
	if err != nil {
		return Cost{}, err
	}
	order, err := nf.Extend(nf.Q, model.To.Cubic().Monic(), "t").OrderAt(ctx, arith.Union(bad, []*big.Int{arith.Int(2)}))
	if err != nil {
		return Cost{}, err
	}
	digits := len(new(big.Int).Abs(order.Disc()).String())
	return Cost{digits, classGroupSeconds(digits)}, nil
}

// classGroupSeconds is the subexponential cost of index calculus, fitted to libpari on cubic fields.
func classGroupSeconds(digits int) float64 {
	size := float64(digits+1) * math.Ln10
	return 0.01 + 6e-8*math.Exp(math.Sqrt(size*math.Log(size)))
}
