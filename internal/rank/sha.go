package rank

import (
	"fmt"
	"slices"

	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
)

// shaGroup is a part of Sha that a descent measured together with the rank.
type shaGroup struct {
	p       int
	curve   *ec.Curve // if the group is trivial, so is Sha[p] of this curve
	total   int       // its dimension over F_p plus the rank
	assumes hypothesis.Set
	// describe states what follows when the dimension lies in low..high, with high > 0.
	describe func(low, high int) string
	matters  func() bool // if not nil, whether that is worth stating
}

// sha returns what the descents and the final interval together say of Sha.
func (j *job) sha() []string {
	var facts []string
	for _, g := range j.groups {
		low, high := g.total-j.upper, g.total-len(j.points)
		var fact string
		switch {
		case high == 0:
			fact = fmt.Sprintf("Sha(%s)[%d] = 0%s", j.name(g.curve), g.p, g.assumes.Clause())
		case low > 0 && (g.matters == nil || g.matters()):
			fact = g.describe(low, high) + g.assumes.And(j.assumes).Clause()
		default:
			continue
		}
		if !slices.Contains(facts, fact) {
			facts = append(facts, fact)
		}
	}
	return facts
}

// elementary writes (Z/p)^n.
func elementary(p, n int) string {
	switch n {
	case 0:
		return "0"
	case 1:
		return fmt.Sprintf("Z/%d", p)
	}
	return fmt.Sprintf("(Z/%d)^%d", p, n)
}

func between(low, high int) string {
	if low == high {
		return fmt.Sprint(low)
	}
	return fmt.Sprintf("between %d and %d", low, high)
}

// torsionGroup describes Sha[p] of a curve, from the dimension of its p-Selmer group less that of its
// rational p-torsion, and the rank of the pairing on that group, which is the dimension of Sha[p]/pSha[p^2].
func torsionGroup(j *job, e *ec.Curve, p, total, paired int, assumes hypothesis.Set) shaGroup {
	return shaGroup{p: p, curve: e, total: total, assumes: assumes, describe: func(low, high int) string {
		switch {
		case high == paired:
			return fmt.Sprintf("Sha(%s)[%d^oo] = %s", j.name(e), p, elementary(p, high))
		case low == high:
			return fmt.Sprintf("Sha(%s)[%d] = %s", j.name(e), p, elementary(p, high))
		}
		return fmt.Sprintf("Sha(%s)[%d] has dimension %s", j.name(e), p, between(low, high))
	}}
}
