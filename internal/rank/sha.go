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
		low, high := g.total-j.upper, g.total-max(len(j.points), j.analytic)
		var fact string
		switch {
		case high == 0:
			fact = fmt.Sprintf("Sha(%s)[%d] = 0%s", j.name(g.curve), g.p, g.assumes.Clause())
		case low > 0 && j.upper != Unknown && (g.matters == nil || g.matters()):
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

// sha describes what a descent measures. Its texts take in the pairings that are known by the end.
func (d *descent) sha(j *job) shaGroup {
	g := d.groups[0]
	measured := shaGroup{p: int(g.p), curve: g.on.Curve, total: d.total(), assumes: d.assumes}
	if g.isogeny == nil {
		measured.describe = func(low, high int) string { return j.torsionOfSha(g, low, high) }
		return measured
	}
	measured.curve = g.isogeny.Domain
	measured.describe = func(low, high int) string { return j.kernelsOnSha(g, d.groups[1], low, high) }
	// The 2-Selmer group tells more of Sha than a 2-isogeny that the proof does not need.
	measured.matters = func() bool { return g.p > 2 || slices.Contains(j.proof, d.proof[0]) }
	return measured
}

// torsionOfSha describes Sha[p], from the p-Selmer group. The rank of the pairing is the dimension of Sha[p]/pSha[p^2].
func (j *job) torsionOfSha(g *group, low, high int) string {
	name, p := j.name(g.on.Curve), int(g.p)
	switch {
	case high == g.drop:
		return fmt.Sprintf("Sha(%s)[%d^oo] = %s", name, p, elementary(p, high))
	case low == high:
		return fmt.Sprintf("Sha(%s)[%d] = %s", name, p, elementary(p, high))
	}
	return fmt.Sprintf("Sha(%s)[%d] has dimension %s", name, p, between(low, high))
}

// kernelsOnSha describes Sha(E)[phi] + Sha(F)[dual], which holds Sha[p] of either curve as an extension.
func (j *job) kernelsOnSha(a, b *group, low, high int) string {
	kernel := func(g *group) string { return fmt.Sprintf("Sha(%s)[%s]", j.name(g.isogeny.Domain), j.arrow(g.isogeny)) }
	p := int(a.p)
	if high == a.drop+b.drop {
		return fmt.Sprintf("%s = %s and %s = %s", kernel(a), elementary(p, a.drop), kernel(b), elementary(p, b.drop))
	}
	return fmt.Sprintf("%s + %s has dimension %s over F_%d", kernel(a), kernel(b), between(low, high), p)
}
