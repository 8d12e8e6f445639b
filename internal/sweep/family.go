// Package sweep searches a box of parameters for the curves of a family whose rank may be high. Cheap
// bounds in machine words remove most, and the general descent decides the rest. A second stage then
// takes the survivors through all the descents and point searches.
package sweep

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/wordsieve"
	"desc/internal/algebra/zz"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/sweep/score"
)

// Family is a family of curves in two integer parameters.
type Family struct {
	Name    string
	Digest  string // of the text that defines it, for a family that is not built in
	Imports string // the same for the files which that text imports

	// Curve returns a member with any affine points that are known on it. It returns nil, with no error, for a
	// singular member, and ErrSkipped for a pair to leave out.
	Curve func(ctx context.Context, s, t int) (*ec.Curve, []ec.Point, error)

	Surface *Surface // nil unless it is a curve over Q(t)

	shape  *shape // nil unless it is built in
	probed map[[2]int]probe
}

// Names lists the built-in families, one for each torsion group over Q.
var Names = []string{"z1", "z2", "z3", "z4", "z5", "z6", "z7", "z8", "z9", "z10", "z12", "z2x2", "z2x4", "z2x6", "z2x8"}

// Builtin returns the family of that name, if there is one. Its curves are those of the standard module families.
func Builtin(name string) (Family, bool) {
	shape, ok := shapes[name]
	if !ok {
		return Family{}, false
	}
	return Family{Name: name, Curve: shape.curve, shape: shape}, true
}

// NeedsTwoDescent reports whether the family is known to have no isogeny by which to descend.
func (f Family) NeedsTwoDescent() bool { return f.shape != nil && f.shape.filters() == nil }

// isFunction reports whether the curves come from a script's function, so that nothing is known of them beforehand.
func (f Family) isFunction() bool { return f.shape == nil && f.Surface == nil }

// scoring returns the family as polynomials, unless it is a function.
func (f Family) scoring() (score.Family, bool) {
	switch {
	case f.shape != nil:
		return f.shape.scoring(), true
	case f.Surface != nil:
		return f.Surface.scoring(), true
	}
	return score.Family{}, false
}

// isKnownSingular reports whether a built-in family shows by its factors that a pair is singular.
func (f Family) isKnownSingular(s, t int) bool { return f.shape != nil && f.shape.isSingular(s, t) }

// ratioShape tells which pairs give the same fibre of a surface.
var ratioShape = &shape{byRatio: true}

// shape is what is known of a built-in family.
type shape struct {
	ainvs      [5]wordsieve.Form
	factors    []wordsieve.Form // the irreducible factors of the discriminant
	byRatio    bool             // whether the curve depends only on s/t
	symmetries []change         // the other changes of parameter that keep the curve

	// The descents that can be done in words.
	twos   []twoIsogeny // all those of the isogeny class
	three  *threeTorsion
	higher *higherTorsion
	nine   bool
}

// change takes (s, t) to (as + bt, cs + dt).
type change struct{ a, b, c, d int }

func (m change) apply(s, t int) (int, int) { return m.a*s + m.b*t, m.c*s + m.d*t }

// product is a constant, with no prime but 2, times powers of the shape's factors.
type product struct {
	constant  int
	exponents []int
}

// twoIsogeny is the isogeny with kernel (0, 0) on y^2 = x(x^2 + ax + b), with disc = a^2 - 4b.
type twoIsogeny struct {
	a       wordsieve.Form
	b, disc product
}

func (f *shape) isSingular(s, t int) bool {
	return slices.ContainsFunc(f.factors, func(form wordsieve.Form) bool { return form.Vanishes(s, t) })
}

// model returns nil for a singular member.
func (f *shape) model(s, t int) (*ec.Curve, error) {
	if f.isSingular(s, t) {
		return nil, nil
	}
	return ec.New([5]nf.Elem(seq.Map(f.ainvs[:], func(form wordsieve.Form) nf.Elem { return nf.Big(form.Big(s, t)) })))
}

// factorInPieces gives a model of a member the primes of each factor, so that its discriminant is never factored whole.
func (f *shape) factorInPieces(ctx context.Context, e *ec.Curve, s, t int) error {
	_, err := e.Primes.Support(ctx, seq.Map(f.factors, func(form wordsieve.Form) *big.Int { return form.Big(s, t) })...)
	return err
}

func (f *shape) curve(ctx context.Context, s, t int) (*ec.Curve, []ec.Point, error) {
	e, err := f.model(s, t)
	if e == nil || err != nil {
		return nil, nil, err
	}
	return e, nil, f.factorInPieces(ctx, e, s, t)
}

func (f *shape) scoring() score.Family {
	family := score.Family{Model: f.shortModel, ByRatio: f.byRatio}
	for i, weight := range [5]int{1, 2, 3, 4, 6} {
		family.Degree = max(family.Degree, f.ainvs[i].Degree()*6/weight)
	}
	return family
}

// shortModel returns y^2 = x^3 - 27 c4 x - 54 c6, which may be singular.
func (f *shape) shortModel(s, t int) score.Model {
	a := seq.Map(f.ainvs[:], func(form wordsieve.Form) zz.Int { return zz.Big(form.Big(s, t)) })
	b2, b4, b6 := a[0].Mul(a[0]).Add(a[1].Times(4)), a[0].Mul(a[2]).Add(a[3].Times(2)), a[2].Mul(a[2]).Add(a[4].Times(4))
	c4 := b2.Mul(b2).Sub(b4.Times(24))
	return score.Model{A: c4.Times(-27).Big(), B: b2.Mul(c4.Sub(b4.Times(12))).Add(b6.Times(216)).Times(54).Big()}
}
