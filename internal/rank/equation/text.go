package equation

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
)

// isWeierstrass reports whether the equation is that of its Jacobian, so that the rank says all.
func (r *Report) isWeierstrass() bool {
	return r.Model.Scale != nil && r.Model.Scale.IsOne() && len(r.Model.Denominators) == 0
}

// Summary writes the answer on one line.
func (r *Report) Summary() string {
	verdict := "no rational point found"
	if soluble, known := r.IsSoluble(); soluble {
		verdict = "has rational points"
	} else if known {
		verdict = "has no rational point"
	}
	if r.Rank == nil {
		return "genus 0; " + verdict
	}
	if r.isWeierstrass() {
		return r.Rank.Summary()
	}
	return r.Rank.Summary() + " for the Jacobian; " + verdict
}

// String writes the argument for the rank of the Jacobian, with what follows for the equation.
func (r *Report) String() string {
	if r.Rank == nil {
		return strings.Join(append([]string{"genus 0 for C: " + r.Model.Text}, r.sentences()...), "\n  ")
	}
	if r.isWeierstrass() {
		return r.Rank.String()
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
	subject := "C"
	if r.Verdict != Soluble && len(r.Points) > 0 {
		subject = "The smooth model of C"
	}
	var verdict string
	switch r.Verdict {
	case Obstructed:
		places := strings.Join(seq.Map(r.Obstructions, local.Place.Completion), " or ")
		verdict = subject + " has no rational point, since it has none over " + places + "."
	case InSha:
		verdict = subject + " has a point over every completion, but no rational point" + r.Rank.Assumes.Clause() +
			": no point of E comes from one. So it is an element of Sha(E) other than 0."
	case Undecided:
		subject = strings.Replace(subject, "The", "the", 1)
		verdict = "No rational point of " + subject + " was found, which proves nothing."
	default:
		return r.solutions()
	}
	if len(r.Points) > 0 {
		return []string{verdict, "Singular points " + r.tuple(r.Model.Variables()) + " of C: " + r.pointList()}
	}
	return []string{verdict}
}

// solutions describes the points of a curve that has some.
func (r *Report) solutions() []string {
	vars := r.tuple(r.Model.Variables())
	if r.Rank == nil {
		all := vars + " = " + r.tuple(seq.Map(r.Parametrisation, poly.Poly.String))
		if names := r.Model.Variables(); !r.Model.Projective {
			x, y, z := r.Parametrisation[0], r.Parametrisation[1], r.Parametrisation[2]
			all = fmt.Sprintf("%s = (%s)/(%s), %s = (%s)/(%s)", names[0], x, z, names[1], y, z)
		}
		return []string{"A point " + vars + " of C: " + r.pointList(),
			"All its rational points, for integers s and t: " + all}
	}
	heading, points := "Points "+vars+" of C: ", r.pointList()
	if r.Complete {
		heading = "All the rational points " + vars + " of C" + r.Rank.Assumes.Clause() + ": "
	}
	lines := []string{"C has a rational point, so it is isomorphic to E."}
	if len(r.Model.Denominators) > 0 {
		lines[0] = "With its denominators cleared, " + lines[0]
		points = cmp.Or(points, "none at which no denominator is 0")
	}
	return append(append(lines, r.formulaLines()...), heading+cmp.Or(points, "none but at infinity"))
}

func (r *Report) pointList() string {
	return strings.Join(seq.Map(r.Points, func(p []nf.Elem) string {
		return r.tuple(seq.Map(p, nf.Elem.String))
	}), ", ")
}

// maxFormula is the length of the longest formulas that the argument shows.
const maxFormula = 1000

// formulaLines writes the isomorphism both ways, with capitals that C does not use for the coordinates on E.
func (r *Report) formulaLines() []string {
	vars := r.Model.Variables()
	choices := [][]string{{"X", "Y"}, {"U", "V"}, {"S", "T"}, {"A", "B"}, {"M", "N"}}
	isTaken := func(name string) bool { return slices.Contains(vars, name) }
	names := choices[slices.IndexFunc(choices, func(pair []string) bool { return !slices.ContainsFunc(pair, isTaken) })]
	renamed := strings.NewReplacer("x", names[0], "y", names[1])
	if r.Rank.Curve.Field() != nf.Q { // whose generator could be renamed too
		renamed, names = strings.NewReplacer(), []string{"x", "y"}
	}
	onE := "(" + strings.Join(names, ", ") + ")"
	forward := onE + " = (" + strings.Join(seq.Map(r.Formulas, poly.Ratio.String), ", ") + ")"
	backward := r.tuple(vars) + " = " + renamed.Replace(r.tuple(seq.Map(r.Inverse, poly.Ratio.String)))
	if len(forward)+len(backward) > maxFormula {
		return []string{"The long formulas of the isomorphism are formulas and inverse_formulas, in JSON or in a " +
			"script."}
	}
	return []string{"From C to E: " + forward, "From E to C: " + backward}
}

// tuple writes affine coordinates with commas, and projective ones with colons.
func (r *Report) tuple(coordinates []string) string {
	if len(coordinates) <= r.dimension() {
		return "(" + strings.Join(coordinates, ", ") + ")"
	}
	return "(" + strings.Join(coordinates, " : ") + ")"
}
