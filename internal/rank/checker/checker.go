// Package checker verifies certificates for the rank of an elliptic curve over Q. The format and the proofs are in
// docs/certificates.md#the-format-of-certificates.
//
// It imports only the standard library, on purpose: nothing that found a certificate has to be trusted. It does not
// search and it does not factor. Begin with this file; then each argument has a file of its own.
//
// An upper bound is the dimension of a space of candidates, less the rank of some linear conditions that the classes
// of rational points satisfy. Each witness gives one condition, so a missing witness only weakens the bound.
package checker

import (
	"context"
	"fmt"
	"slices"
)

// Format and Version identify a certificate.
const (
	Format  = "desc rank certificate"
	Version = 1
)

// GRH is the only hypothesis that a certificate can have.
const GRH = "GRH"

// Claim says that the rank of a curve lies in an interval.
type Claim struct {
	Ainvs   []Rat    `json:"ainvs"` // a1, a2, a3, a4, a6
	Lower   int      `json:"lower"`
	Upper   *int     `json:"upper"` // nil for no bound
	Assumes []string `json:"assumes"`
}

// Certificate is a claim with its witnesses. It has at most one of the four descents.
type Certificate struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Claim
	Points       *Points       `json:"points,omitempty"`
	Primality    []PrimeStep   `json:"primality,omitempty"`
	Links        []Link        `json:"links,omitempty"` // from the curve of the claim to that of the descent
	TwoIsogeny   *TwoIsogeny   `json:"two_isogeny,omitempty"`
	ThreeIsogeny *ThreeIsogeny `json:"three_isogeny,omitempty"`
	FiveOrSeven  *FiveOrSeven  `json:"five_or_seven,omitempty"`
	CubicField   *CubicField   `json:"cubic_field,omitempty"`
	Quartics     *Quartics     `json:"quartics,omitempty"`
}

// Verdict is a claim that has been proved, with the theorems on which the proof rests.
type Verdict struct {
	Claim
	Theorems []string `json:"theorems"`
}

// stop is the panic that ends a verification. So the mathematics can be read without a test after each line.
type stop struct{ err error }

func halt(err error) { panic(stop{err}) }

// A checker is the state of one verification.
type checker struct {
	ctx      context.Context
	reject   func(error)     // halt, except in the tests that see what each requirement prevents
	part     string          // the key that is being checked
	proved   map[string]bool // the primes
	theorems []string
	grh      bool
	work     float64
}

// Verify checks that the witnesses of a certificate prove its claim. An error does not say that the claim is false.
func Verify(ctx context.Context, w *Certificate) (*Verdict, error) {
	return verify(ctx, w, halt)
}

// Prove returns the strongest claim that the witnesses of a certificate prove. It reads only Ainvs of its claim.
func Prove(ctx context.Context, w *Certificate) (claim Claim, err error) {
	defer catch(&err)
	return newChecker(ctx, halt).prove(w), nil
}

func newChecker(ctx context.Context, reject func(error)) *checker {
	return &checker{ctx: ctx, reject: reject, proved: map[string]bool{}, theorems: []string{}}
}

func verify(ctx context.Context, w *Certificate, reject func(error)) (verdict *Verdict, err error) {
	defer catch(&err)
	c := newChecker(ctx, reject)
	proved := c.prove(w)
	c.part = "the claim"
	c.require(0 <= w.Lower && w.Lower <= proved.Lower, "the points prove rank >= %d, not %d", proved.Lower, w.Lower)
	assumes := len(w.Assumes) > 0
	c.require(!assumes || slices.Equal(w.Assumes, []string{GRH}), "the only hypothesis is %q", GRH)
	if w.Upper != nil {
		c.require(proved.Upper != nil, "there is no descent to prove an upper bound")
		c.require(*proved.Upper <= *w.Upper, "the descent proves rank <= %d, not %d", *proved.Upper, *w.Upper)
		c.require(assumes || !c.grh, "the descent assumes GRH, and the claim does not")
		c.require(w.Lower <= *w.Upper, "the interval is empty")
	}
	return &Verdict{Claim{w.Ainvs, w.Lower, w.Upper, append([]string{}, w.Assumes...)}, c.theorems}, nil
}

// catch turns a stop into an error.
func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case stop:
		*err = r.err
	default:
		panic(r)
	}
}

// prove returns what the witnesses prove.
func (c *checker) prove(w *Certificate) Claim {
	claim := Claim{Ainvs: w.Ainvs, Assumes: []string{}}
	c.part = "ainvs"
	f := c.cubicOf(w.Ainvs)
	if w.Points != nil {
		c.part = "points"
		claim.Lower = c.lowerBound(w.Points, f)
	}
	c.part = "primality"
	for _, step := range w.Primality {
		c.provePrime(step)
	}
	c.part = "links"
	for _, link := range w.Links {
		f = c.follow(link, f)
	}
	claim.Upper = c.upperBound(w, f)
	if c.grh {
		claim.Assumes = []string{GRH}
	}
	return claim
}

// upperBound returns a bound on the rank of y^2 = f(x), or nil if there is no descent.
func (c *checker) upperBound(w *Certificate, f cubic) *int {
	var bounds []int
	boundsTwoSelmer := false // whether the bound holds for dim Sel_2 - dim E(Q)[2], and not only for the rank
	if w.TwoIsogeny != nil {
		c.part = "two_isogeny"
		bounds = append(bounds, c.twoIsogeny(w.TwoIsogeny, f))
		boundsTwoSelmer = len(w.TwoIsogeny.Isogenous.Pairings) == 0
	}
	if w.ThreeIsogeny != nil {
		c.part = "three_isogeny"
		bounds = append(bounds, c.threeIsogeny(w.ThreeIsogeny, f))
	}
	if w.FiveOrSeven != nil {
		c.part = "five_or_seven"
		bounds = append(bounds, c.fiveOrSeven(w.FiveOrSeven, f))
	}
	if w.CubicField != nil {
		c.part = "cubic_field"
		bounds = append(bounds, c.cubicField(w.CubicField, f))
		boundsTwoSelmer = true
	}
	c.require(len(bounds) <= 1, "a certificate has at most one descent")
	if w.Quartics != nil {
		c.part = "quartics"
		c.require(boundsTwoSelmer, "they need cubic_field, or two_isogeny with no pairings on the isogenous curve")
		bounds[0] -= c.quartics(w.Quartics, f)
	}
	if len(bounds) == 0 {
		return nil
	}
	return &bounds[0]
}

// require rejects the certificate unless a condition holds.
func (c *checker) require(condition bool, format string, args ...any) {
	if !condition {
		c.fail(fmt.Errorf(format, args...))
	}
}

func (c *checker) fail(reason error) { c.reject(fmt.Errorf("%s: %w", c.part, reason)) }

// uses notes a theorem on which the proof rests.
func (c *checker) uses(theorem string) {
	if !slices.Contains(c.theorems, theorem) {
		c.theorems = append(c.theorems, theorem)
	}
}

// The theorems that several arguments use.
const (
	tateDuality = "Tate's local duality: the classes of local points are orthogonal"
	brauer      = "the reciprocity law for the Brauer group of Q, with Hasse's bound for the points at good primes"
)
