// Package certificate writes down the witnesses for an interval that package rank has found, in the form that package
// checker verifies. Only some descents have such a form, so it makes its own choice among them.
package certificate

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/pari"
	"desc/internal/rank"
	"desc/internal/rank/checker"
)

// Certificate has been accepted by the checker.
type Certificate struct {
	checker.Claim
	Text string // one line of JSON
	Loss string // a sentence on how the claim falls short of the result, or "" if it does not
}

// Of certifies as much of a result as it can, with descents that the effort allows. If ctx ends, it certifies what it
// has by then, which may be the points alone.
func Of(ctx context.Context, r *rank.Result, effort int) (*Certificate, error) {
	if r.Curve.Field() != nf.Q {
		return nil, fault.New(fault.Unsupported, "certificates are for curves over Q")
	}
	w := checker.Certificate{Format: checker.Format, Version: checker.Version}
	w.Ainvs = seq.Map(r.Curve.Ainvs(), ratOf)
	var err error
	if w.Points, err = pointsOf(ctx, r.Curve, r.Points); err != nil {
		return nil, err
	}
	c := &chooser{result: r, effort: effort}
	if err := c.survey(ctx); err != nil {
		return nil, err
	}
	for _, p := range c.plans {
		certificate, err := p.certify(ctx, r.Curve, w)
		if err == nil {
			certificate.Loss = c.loss(certificate.Claim)
			return certificate, nil
		}
		if err = c.forgive(ctx, err); err != nil {
			return nil, err
		}
	}
	certificate, err := seal(ctx, w)
	if err == nil {
		certificate.Loss = c.loss(certificate.Claim)
	}
	return certificate, err
}

// A plan is a descent that has been done, and whose witnesses can be written.
type plan struct {
	bound int
	on    ec.Member
	// write adds the witnesses, and returns the model of the member that they are about.
	write func(ctx context.Context, w *checker.Certificate) (*ec.Curve, error)
}

// certify adds the plan to a certificate for the points of e.
func (p plan) certify(ctx context.Context, e *ec.Curve, w checker.Certificate) (*Certificate, error) {
	model, err := p.write(ctx, &w)
	if err != nil {
		return nil, err
	}
	if w.Links, err = linksOf(ctx, e, p.on, model); err != nil {
		return nil, err
	}
	if w.Primality, err = primalityOf(ctx, &w); err != nil {
		return nil, err
	}
	certificate, err := seal(ctx, w)
	if err == nil && *certificate.Upper != p.bound {
		err = fault.New(fault.Internal, "the certificate of %s proves rank <= %d, and its descent %d",
			e, *certificate.Upper, p.bound)
	}
	return certificate, err
}

// seal lets the checker say what the witnesses prove, and makes that the claim. So it can never claim more.
func seal(ctx context.Context, w checker.Certificate) (*Certificate, error) {
	claim, err := checker.Prove(context.WithoutCancel(ctx), &w)
	var text []byte
	if err == nil {
		w.Claim = claim
		text, err = json.Marshal(w)
	}
	if err == nil {
		for _, err = range checker.Read(bytes.NewReader(text)) { // which has limits of its own
		}
	}
	switch {
	case errors.Is(err, checker.ErrLimit):
		return nil, fault.New(fault.Limit, "the checker would refuse a certificate: %v", err)
	case err != nil:
		return nil, fault.New(fault.Internal, "the certificate of %v is rejected: %v", w.Ainvs, err)
	}
	return &Certificate{Claim: w.Claim, Text: string(text)}, nil
}

// A chooser looks for the best descent that has a certificate.
type chooser struct {
	result  *rank.Result
	effort  int
	edges   []*edge
	plans   []plan // the best first; among equals, the first that was found
	setback string // the first reason for which a descent was left out
}

// survey tries the kinds of descent from the shortest certificates to the longest, until one is good enough.
func (c *chooser) survey(ctx context.Context) error {
	if c.result.Upper == rank.Unknown {
		return nil
	}
	for _, stage := range []func(context.Context) error{c.isogenies, c.pairings, c.twoSelmer} {
		if c.satisfied() {
			break
		}
		if err := c.forgive(ctx, stage(ctx)); err != nil {
			return err
		}
	}
	return nil
}

func (c *chooser) offer(p plan) {
	c.plans = append(c.plans, p)
	slices.SortStableFunc(c.plans, func(a, b plan) int { return cmp.Compare(a.bound, b.bound) })
}

// satisfied reports whether some plan is as good as the result.
func (c *chooser) satisfied() bool { return len(c.plans) > 0 && c.plans[0].bound <= c.result.Upper }

// forgive notes a failure that only leaves a descent out, and returns any other.
func (c *chooser) forgive(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	kind := fault.KindOf(err)
	if ctx.Err() == nil && !pari.Failed(err) && kind != fault.Limit && kind != fault.Undecided {
		return err
	}
	c.setback = cmp.Or(c.setback, err.Error())
	return nil
}

// loss says how a claim is weaker than the result.
func (c *chooser) loss(claim checker.Claim) string {
	r := c.result
	whole := checker.Claim{Lower: r.Lower(), Assumes: r.Assumes}
	weaker := claim.Lower < whole.Lower
	if r.Upper != rank.Unknown {
		whole.Upper = &r.Upper
		weaker = weaker || claim.Upper == nil || *claim.Upper > r.Upper ||
			*claim.Upper == r.Upper && len(claim.Assumes) > len(r.Assumes)
	}
	if !weaker {
		return ""
	}
	reason := c.setback
	for _, step := range r.Steps {
		if step.Needed && step.Proves == rank.Upper && c.setback == "" {
			reason = fmt.Sprintf("the step %q has no certificate on this curve", step.Method)
		}
	}
	if c.satisfied() && c.setback == "" {
		reason = "without GRH, the witnesses for the class group would be too many"
	}
	return fmt.Sprintf("the certificate proves only %s, where desc has %s: %s", claim.Interval(), whole.Interval(), reason)
}

func intOf(a nf.Elem) checker.Int { return checker.IntOf(a.Num()) }
func ratOf(a nf.Elem) checker.Rat { return checker.RatOf(a.Rat()) }

func tripleOf(v []nf.Elem) [3]checker.Int { return [3]checker.Int(seq.Map(v, intOf)) }

// primitive returns coprime integers in the ratio of some rationals.
func primitive(v []nf.Elem) []nf.Elem { return seq.Map(v, nf.Content(v...).Inv().Mul) }

// leadingFirst returns the coefficients of an integer polynomial, as a binary form of a degree.
func leadingFirst(f nf.Poly, degree int) (form []checker.Int) {
	for i := degree; i >= 0; i-- {
		form = append(form, intOf(f.Coeff(i)))
	}
	return form
}

// afford refuses a step whose predicted seconds are more than the effort allows a descent.
func (c *chooser) afford(what string, seconds float64) error {
	if allowed := 30 * math.Pow(5, float64(c.effort)); seconds > allowed {
		return fault.New(fault.Limit, "%s needs more effort", what)
	}
	return nil
}
