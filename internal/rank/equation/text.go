package equation

import (
	"fmt"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/numbers/local"
)

// Summary writes the answer on one line.
func (r *Report) Summary() string {
	verdict := map[Verdict]string{Undecided: "no rational point found", Soluble: "has rational points", Obstructed: "has no rational point", InSha: "has no rational point"}[r.Verdict]
	if r.Rank == nil {
		return "genus 0; " + verdict
	}
	return r.Rank.Summary() + " for the Jacobian; " + verdict
}

// String writes the argument for the rank of the Jacobian, with what follows for the equation.
func (r *Report) String() string {
	if r.Rank == nil {
		return strings.Join(append([]string{"genus 0 for C: " + r.Model.Text}, r.sentences()...), "\n  ")
	}
	headline, argument, _ := strings.Cut(r.Rank.String(), "\n  ")
	lines := []string{headline, "E is the Jacobian of C: " + r.Model.Text}
	if r.searched {
		lines = append(lines, "The points given to E include those from a search on C.")
	}
	if argument != "" {
		lines = append(lines, argument)
	}
	return strings.Join(append(lines, r.sentences()...), "\n  ")
}

func (r *Report) sentences() []string {
	switch r.Verdict {
	case Obstructed:
		return []string{"C has no rational point, since it has none over " + strings.Join(nf.Each(r.Obstructions, local.Place.Completion), " or ") + "."}
	case InSha:
		return []string{"C has a point over every completion, but no rational point" + r.Rank.Assumes.Clause() +
			": no point of E comes from one. So C is an element of Sha(E) other than 0."}
	case Undecided:
		return []string{"No rational point of C was found, which proves nothing."}
	}
	vars := r.Model.Vars
	heading := "Points " + tuple(vars) + " of C: "
	if r.Rank == nil {
		x, y, z := r.Parametrisation[0], r.Parametrisation[1], r.Parametrisation[2]
		all := fmt.Sprintf("%s = (%s)/(%s), %s = (%s)/(%s)", vars[0], x, z, vars[1], y, z)
		if r.Model.Projective {
			all = tuple(vars) + " = " + tuple(nf.Each(r.Parametrisation, poly.Poly.String))
		}
		return []string{"A point " + tuple(vars) + " of C: " + tuple(nf.Each(r.Points[0], nf.Elem.String)), "All its rational points, for integers s and t: " + all}
	}
	if r.Complete {
		heading = "All the rational points " + tuple(vars) + " of C" + r.Rank.Assumes.Clause() + ": "
	}
	points := strings.Join(nf.Each(r.Points, func(p []nf.Elem) string { return tuple(nf.Each(p, nf.Elem.String)) }), ", ")
	if points == "" {
		points = "none but at infinity"
	}
	return []string{"C has a rational point, so it is isomorphic to E.", heading + points}
}

// tuple writes affine coordinates with commas, and projective ones with colons.
func tuple(coordinates []string) string {
	if len(coordinates) == 2 {
		return "(" + strings.Join(coordinates, ", ") + ")"
	}
	return "(" + strings.Join(coordinates, " : ") + ")"
}
