package certificate

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seeded"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/rank"
	"desc/internal/rank/checker"
)

func curveOf(t *testing.T, a1, a2, a3, a4, a6 int) *ec.Curve {
	t.Helper()
	e, err := ec.FromInts(a1, a2, a3, a4, a6)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func certified(t *testing.T, e *ec.Curve, opts rank.Options) *Certificate {
	t.Helper()
	r, err := rank.Of(t.Context(), e, opts)
	if err != nil {
		t.Fatal(err)
	}
	c, err := Of(t.Context(), r, opts.Effort)
	if err != nil {
		t.Fatal(err)
	}
	for w, err := range checker.Read(strings.NewReader(c.Text)) {
		if err == nil {
			_, err = checker.Verify(t.Context(), w)
		}
		if err != nil {
			t.Fatalf("%s: %v", e, err)
		}
	}
	return c
}

// everyPlan writes a certificate for each descent on a curve, since none is good enough. Each checks that the checker
// finds the bound of the descent.
func everyPlan(t *testing.T, e *ec.Curve) (all []*checker.Certificate) {
	t.Helper()
	c := &chooser{result: &rank.Result{Curve: e, Upper: -2}}
	if err := c.survey(t.Context()); err != nil || c.setback != "" {
		t.Fatalf("%s: %v %s", e, err, c.setback)
	}
	for _, p := range c.plans {
		blank := checker.Certificate{Format: checker.Format, Version: checker.Version}
		blank.Ainvs = seq.Map(e.Ainvs(), ratOf)
		certificate, err := p.certify(t.Context(), e, blank)
		if err != nil {
			t.Fatalf("%s: %v", e, err)
		}
		w := new(checker.Certificate)
		if err := json.Unmarshal([]byte(certificate.Text), w); err != nil {
			t.Fatal(err)
		}
		all = append(all, w)
	}
	return all
}

// shapes gives the coefficients of curves that need each kind of descent.
var shapes = map[string]func(n func(bound int) nf.Elem) [5]nf.Elem{
	"no torsion": func(n func(int) nf.Elem) [5]nf.Elem { return [5]nf.Elem{n(1), n(1), n(1), n(300), n(9000)} },
	"twist": func(n func(int) nf.Elem) [5]nf.Elem {
		d := n(3000)
		return [5]nf.Elem{zero, d, zero, d.Square().Mul(n(5)), d.Pow(3).Mul(n(5))}
	},
	"nodes": func(n func(int) nf.Elem) [5]nf.Elem {
		p := n(400)
		return [5]nf.Elem{zero, n(5), zero, p.Square().Mul(n(5)), p.Pow(3).Mul(n(5))}
	},
	"j = 0":   func(n func(int) nf.Elem) [5]nf.Elem { return [5]nf.Elem{zero, zero, n(3000), zero, zero} },
	"order 2": func(n func(int) nf.Elem) [5]nf.Elem { return [5]nf.Elem{zero, n(9000), zero, n(90000), zero} },
	"orders 2 and 2": func(n func(int) nf.Elem) [5]nf.Elem {
		a, b := n(3000), n(3000)
		return [5]nf.Elem{zero, a.Add(b), zero, a.Mul(b), zero}
	},
	"order 3": func(n func(int) nf.Elem) [5]nf.Elem { return [5]nf.Elem{n(300), zero, n(300).Mul(n(300)), zero, zero} },
	"order 5": func(n func(int) nf.Elem) [5]nf.Elem {
		m := n(60).Div(n(60))
		return [5]nf.Elem{one.Sub(m), m.Neg(), m.Neg(), zero, zero}
	},
	"order 7": func(n func(int) nf.Elem) [5]nf.Elem {
		m := n(20).Div(n(20))
		b := m.Square().Sub(m.Pow(3))
		return [5]nf.Elem{one.Add(m).Sub(m.Square()), b, b, zero, zero}
	},
}

// The checker and the descents share no code, so each tests the other. The models are neither integral nor minimal.
func TestCheckerAgreesWithEveryDescent(t *testing.T) {
	for name, shape := range shapes {
		random := rand.New(rand.NewPCG(1, uint64(len(name))))
		n := func(bound int) nf.Elem { return nf.Int((1 + random.IntN(bound)) * (1 - 2*random.IntN(2))) }
		for range seeded.Trials(4) {
			if e, err := ec.New(shape(n)); err == nil && len(everyPlan(t, e.Change(n(6).Div(n(6)), n(9).Over(2), n(3), n(3)).To)) == 0 {
				t.Errorf("%s has no certificate", e)
			}
		}
	}
}

// The prime l itself has a condition only for one class of m modulo a power of l.
func TestConditionsAtFiveAndSeven(t *testing.T) {
	for m := 2; m < 52; m++ {
		for _, name := range []string{"order 5", "order 7"} {
			values := []int{m, 1}
			e, err := ec.New(shapes[name](func(int) nf.Elem {
				defer func() { values = values[1:] }()
				return nf.Int(values[0])
			}))
			if err != nil || m%7 != 5 && m%5 != 3 {
				continue
			}
			c := &chooser{result: &rank.Result{Curve: e, Upper: 9}}
			if err := c.survey(t.Context()); err != nil {
				t.Fatal(err)
			}
			blank := checker.Certificate{Format: checker.Format, Version: checker.Version}
			blank.Ainvs = seq.Map(e.Ainvs(), ratOf)
			if _, err := c.plans[0].certify(t.Context(), e, blank); err != nil {
				t.Errorf("%s: %v", e, err)
			}
		}
	}
}

// Here Sha[2] is the kernel of the isogeny, so that the quartics and the pairing on the isogenous curve show the same
// two dimensions.
func TestShaIsNotCountedTwice(t *testing.T) {
	all, tried := everyPlan(t, curveOf(t, 0, 0, 0, 17, 0)), 0
	for _, w := range all {
		for _, other := range all {
			if w.Quartics == nil || len(other.TwoIsogeny.Isogenous.Pairings) == 0 {
				continue
			}
			forged, descent := *w, *w.TwoIsogeny
			descent.Isogenous, forged.TwoIsogeny, forged.Quartics = other.TwoIsogeny.Isogenous, &descent, nil
			claim, err := checker.Prove(t.Context(), &forged)
			if err != nil || *claim.Upper >= len(w.Quartics.Forms) {
				continue
			}
			tried++
			forged.Quartics = w.Quartics
			if _, err := checker.Prove(t.Context(), &forged); err == nil || !strings.Contains(err.Error(), "no pairings on the isogenous") {
				t.Errorf("got %v", err)
			}
		}
	}
	if tried == 0 {
		t.Error("no forgery would give a negative bound")
	}
}

func TestLargePrimesAreProved(t *testing.T) {
	p, err := arith.PrimeFrom(t.Context(), arith.Pow(arith.Int(10), 45))
	if err != nil {
		t.Fatal(err)
	}
	e, _ := ec.New([5]nf.Elem{zero, zero, zero, nf.Big(p), zero})
	if c := certified(t, e, rank.Options{NoSearch: true}); !strings.Contains(c.Text, `"primality"`) || c.Upper == nil {
		t.Errorf("got %s", c.Text)
	}
}

// This curve of rank 19, from Dujella's table, has a prime ideal whose least values do not fit in a word.
func TestStepsWithLargeValues(t *testing.T) {
	a4, _ := arith.ParseDecimal("-2063758701246626370773726978")
	a6, _ := arith.ParseDecimal("32838647793306133075103747085833809114881")
	e, _ := ec.New([5]nf.Elem{one, one.Neg(), one, nf.Big(a4), nf.Big(a6)})
	if c := certified(t, e, rank.Options{}); c.Lower != 19 || c.Loss != "" {
		t.Errorf("got %s; %s", c.Interval(), c.Loss)
	}
}

// The curve 37a1 has the generator (0, 0).
func TestPointsAreSaturatedAtTwo(t *testing.T) {
	e := curveOf(t, 0, 0, 1, -1, 0)
	c := certified(t, e, rank.Options{NoSearch: true, Points: []ec.Point{e.Mul(12, ec.Point{X: zero, Y: zero})}})
	if c.Interval() != "rank = 1" || c.Loss != "" {
		t.Errorf("got %s; %s", c.Interval(), c.Loss)
	}
}

// The curve 5854a1 has Sha = (Z/4)^2, which the pairing on the 2-Selmer group does not show.
func TestLossIsStated(t *testing.T) {
	c := certified(t, curveOf(t, 1, 1, 1, -2196, -40525), rank.Options{})
	if want := "the certificate proves only 0 <= rank <= 2"; !strings.HasPrefix(c.Loss, want) || *c.Upper != 2 {
		t.Errorf("got %s; %s", c.Interval(), c.Loss)
	}
}

func TestStoppedWorkStillCertifiesThePoints(t *testing.T) {
	e := curveOf(t, 0, 0, 1, -7, 6)
	points := seq.Map([][2]int{{1, 0}, {2, 0}, {0, 2}}, func(p [2]int) ec.Point { return ec.Point{X: nf.Int(p[0]), Y: nf.Int(p[1])} })
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(fault.New(fault.Timeout, "out of time"))
	c, err := Of(ctx, &rank.Result{Curve: e, Points: points, Upper: 3}, 0)
	if err != nil || c.Interval() != "rank >= 3" || !strings.HasSuffix(c.Loss, "out of time") || slices.Contains(c.Assumes, "GRH") {
		t.Errorf("got %+v, %v", c, err)
	}
}
