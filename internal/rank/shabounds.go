package rank

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
)

// ShaPart is what the descents at a prime p prove about the p-part of Sha.
type ShaPart struct {
	P            int
	Lower, Upper int // bounds on the dimension of Sha[p]; Upper is Unknown if no descent at p was in reach
	// Factors are the orders of cyclic groups that are direct factors of Sha, from the largest down.
	Factors []int
	Assumes hypothesis.Set
	Rank    *Result
}

// IsWhole reports whether Sha[p^oo] is the product of the Factors.
func (s *ShaPart) IsWhole() bool { return s.Upper == len(s.Factors) }

func (s *ShaPart) String() string {
	text := fmt.Sprintf("Sha[%d] has dimension %s", s.P, between(s.Lower, s.Upper))
	switch {
	case s.IsWhole():
		text = fmt.Sprintf("Sha[%d^oo] = %s", s.P, product(s.Factors))
	case s.Upper == Unknown:
		text = fmt.Sprintf("Sha[%d] has dimension at least %d, and no descent in reach bounds it", s.P, s.Lower)
	}
	return text + s.Assumes.Clause()
}

// product writes a product of cyclic groups, in which equal orders stand together.
func product(orders []int) string {
	var powers []string
	for _, order := range slices.Compact(slices.Clone(orders)) {
		others := slices.DeleteFunc(slices.Clone(orders), func(n int) bool { return n == order })
		powers = append(powers, elementary(order, len(orders)-len(others)))
	}
	if powers == nil {
		return "0"
	}
	return strings.Join(powers, " x ")
}

// ShaOf bounds the rank, and also makes the descents and pairings at p that the rank does not need.
func ShaOf(ctx context.Context, e *ec.Curve, p int, opts Options) (*ShaPart, error) {
	if !arith.IsSmallPrime(p) {
		return nil, fault.New(fault.Value, "%d is not a prime", p)
	}
	j := newJob(e, opts)
	j.shaPrime = p
	r, err := j.run(ctx)
	if err != nil {
		return nil, r.Stopped(err)
	}
	s := j.shaPart()
	if s.Rank = r; s.Upper != Unknown && s.Lower > s.Upper {
		return nil, fault.New(fault.Internal, "the descents on %s give %s", e, s)
	}
	return s, nil
}

// shaPart combines all the descents at the prime. The dimension of Sha[p] is that of the p-Selmer group modulo the
// torsion, less the rank. A pairing of rank n on the classes of order p splits off n factors Z/p.
func (j *job) shaPart() *ShaPart {
	s := &ShaPart{P: j.shaPrime, Upper: Unknown}
	var lowerAssumes, upperAssumes, factorsAssume hypothesis.Set
	for _, d := range j.descents {
		own, least, most := d.measure(j.curve(), s.P)
		if own == nil {
			continue
		}
		factors := slices.Concat(slices.Repeat([]int{4}, own.fours), slices.Repeat([]int{s.P}, own.drop))
		if len(factors) > len(s.Factors) {
			s.Factors, factorsAssume = factors, d.assumes
		}
		if lower := least - j.upper; j.upper != Unknown && lower > s.Lower {
			s.Lower, lowerAssumes = lower, d.assumes.And(j.assumes)
		}
		upper := most - max(len(j.points), j.analytic)
		if s.Upper == Unknown || upper < s.Upper || upper == s.Upper && len(d.assumes) < len(upperAssumes) {
			s.Upper, upperAssumes = upper, d.assumes
		}
	}
	if len(s.Factors) >= s.Lower {
		s.Lower, lowerAssumes = len(s.Factors), nil
	}
	s.Assumes = upperAssumes.And(lowerAssumes).And(factorsAssume)
	return s
}

// measure returns the group of a descent that maps into Sha[p] of a curve, or nil if there is none. It also bounds the
// dimension of that curve's p-Selmer group modulo the torsion.
//
// By Cassels, a class for the dual of an isogeny lifts to the p-Selmer group exactly if it is in the kernel of its
// pairing. So that pairing alone comes off the total.
func (d *descent) measure(e *ec.Curve, p int) (own *group, least, most int) {
	for i, g := range d.groups {
		switch {
		case int(g.p) != p:
		case g.isogeny == nil && g.on.Curve.Equal(e):
			return g, d.total(), d.total()
		case g.isogeny != nil && g.isogeny.Domain.Equal(e):
			dual := d.groups[1-i]
			most = d.total() - dual.drop
			return g, most - dual.unpaired(), most
		}
	}
	return nil, 0, 0
}

// helpsSha reports whether a task could tell more about the part of Sha that was asked for.
func (j *job) helpsSha(t task) bool {
	if j.shaPrime == 0 || t.seeksPoints() || j.shaPart().IsWhole() {
		return false
	}
	onE := t.curve == nil || t.curve.Equal(j.curve())
	switch t.method {
	case methodModel, methodFactoring:
		return true
	case methodSeries: // it gives the rank without a point
		return j.gap() > 0 && j.shaPart().Upper != Unknown
	case methodIsogeny, methodIsogenyPairing:
		return t.degree == j.shaPrime
	case methodTwo:
		return j.shaPrime == 2 && onE
	case methodFourPairing:
		return j.shaPrime == 2 && onE && j.shaPart().Upper >= len(j.shaPart().Factors)+2
	case methodThree, methodThreePairing:
		return j.shaPrime == 3 && onE && j.curve().Field() == nf.Q
	}
	return false
}
