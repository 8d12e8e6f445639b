package output

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/descents"
	"desc/builtins/internal/models"
	"desc/builtins/internal/reals"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/descent/cohom"
	"desc/internal/descent/threedescent"
	"desc/internal/descent/twodescent"
	"desc/runtime"
)

func latex(ctx context.Context, v runtime.Value) (string, error) {
	if _, err := runtime.Text(ctx, v); err != nil { // it is too large, or contains itself
		return "", err
	}
	return latexOf(ctx, v)
}

func latexOf(ctx context.Context, v runtime.Value) (string, error) {
	switch v := v.(type) {
	case algebra.PolynomialValue, curves.CurveValue, models.CubicValue, models.QuarticValue, *algebra.FactorisationValue:
		return latexFormula(v.String()), nil
	case reals.RealValue:
		if mantissa, exponent, ok := strings.Cut(v.String(), "e"); ok {
			return mantissa + ` \times 10^{` + exponent + "}", nil
		}
		return v.String(), nil
	case runtime.Str:
		return `\text{` + latexEscaper.Replace(string(v)) + "}", nil
	case curves.PointValue:
		if v.P.IsZero() {
			return `\mathcal{O}`, nil
		}
		return `\left(` + latexElements(v.Coordinates(), ", ") + `\right)`, nil
	case algebra.FieldValue:
		return latexField(v.K), nil
	case algebra.MatrixValue:
		rows := nf.Each(v.M.Rows(), func(row matrix.Vector) string { return latexElements(row, " & ") })
		return `\begin{pmatrix} ` + strings.Join(rows, ` \\ `) + ` \end{pmatrix}`, nil
	case curves.TorsionValue:
		factors := nf.Each(v.T.Invariants, func(n int) string { return fmt.Sprintf(`\mathbb{Z}/%d\mathbb{Z}`, n) })
		return joinOr(factors, ` \times `, "0"), nil
	case descents.SelmerValue:
		basis := nf.Each(v.S.Basis, func(c cohom.Class) []nf.Elem { return []nf.Elem{c.Rep} })
		return latexSelmer(basis, []*nf.Field{v.S.H.Field()}, int(v.S.H.P), v.S.Assumes), nil
	case descents.TwoSelmerValue:
		basis := nf.Each(v.S.Basis, func(c twodescent.Class) []nf.Elem { return []nf.Elem{c.Rep} })
		return latexSelmer(basis, []*nf.Field{v.S.H.Algebra}, 2, v.S.Assumes), nil
	case descents.ThreeSelmerValue:
		basis := nf.Each(v.S.Basis, func(c threedescent.Class) []nf.Elem { return c.Rep })
		return latexSelmer(basis, nf.Each(v.S.H.Generators(), (*threedescent.Orbit).Field), 3, v.S.Assumes), nil
	case runtime.Sequence:
		var items []string
		if err := runtime.CheckItems(float64(v.Len())); err != nil {
			return "", err
		}
		err := runtime.Each(ctx, v, func(item runtime.Value) error {
			text, err := latexOf(ctx, item)
			items = append(items, text)
			return err
		})
		return `\left[` + strings.Join(items, ", ") + `\right]`, err
	}
	if a, ok := algebra.AsElem(v); ok {
		return latexFormula(a.String()), nil
	}
	return "", fault.New(fault.Type, "%s has no form in LaTeX; convert its parts one by one", runtime.Describe(v))
}

func joinOr(parts []string, sep, empty string) string {
	if len(parts) == 0 {
		return empty
	}
	return strings.Join(parts, sep)
}

func latexElements(elements []nf.Elem, sep string) string {
	return latexFormula(strings.Join(nf.Each(elements, nf.Elem.String), sep))
}

// latexField writes a quotient of a polynomial ring, which is right for a product of fields too.
func latexField(k *nf.Field) string {
	if k == nf.Q {
		return `\mathbb{Q}`
	}
	return latexField(k.Base()) + latexFormula("["+k.Name()+"]/("+k.Modulus().Format(k.Name())+")")
}

// latexSelmer writes a subgroup of K*/K*^p, where K is the product of the fields.
func latexSelmer(basis [][]nf.Elem, fields []*nf.Field, p int, assumes hypothesis.Set) string {
	generators := nf.Each(basis, func(rep []nf.Elem) string {
		if len(rep) == 1 {
			return latexElements(rep, "")
		}
		return `\left(` + latexElements(rep, ", ") + `\right)`
	})
	name, definition := `\mathbb{Q}`, ""
	if len(fields) > 1 || fields[0] != nf.Q {
		name, definition = "K", `, \quad K = `+strings.Join(nf.Each(fields, latexField), ` \times `)
	}
	if !assumes.Proved() {
		definition += ` \quad \text{(assuming ` + assumes.String() + ")}"
	}
	return fmt.Sprintf(`\left\langle %s \right\rangle \subset %s^\times/(%[2]s^\times)^{%d}%s`, joinOr(generators, ", ", "1"), name, p, definition)
}

var (
	formulaToken = regexp.MustCompile(`\pL[\pL\p{Nd}_]*|\^-?\d+|\d+/\d+| \* |[*()]`)
	subscripted  = regexp.MustCompile(`^(\pL+)_?(.*)$`)
	greekLetters = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega
		Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`)
	greekRunes   = []rune("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ")
	latexEscaper = strings.NewReplacer(`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`,
		"_", `\_`, "^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`)
)

// latexFormula typesets a formula as desc prints it.
func latexFormula(text string) string {
	return formulaToken.ReplaceAllStringFunc(text, func(token string) string {
		switch numerator, denominator, isFraction := strings.Cut(token, "/"); {
		case isFraction:
			return `\frac{` + numerator + "}{" + denominator + "}"
		case token[0] == '^':
			return "^{" + token[1:] + "}"
		case token == " * ":
			return ` \cdot `
		case token == "*":
			return " "
		case token == "(":
			return `\left(`
		case token == ")":
			return `\right)`
		}
		return latexName(token)
	})
}

func latexName(name string) string {
	parts := subscripted.FindStringSubmatch(name)
	stem, index := parts[1], parts[2]
	if letter, size := utf8.DecodeRuneInString(stem); size < len(stem) && !slices.Contains(greekLetters, stem) {
		stem = `\mathit{` + stem + "}"
	} else if size < len(stem) {
		stem = `\` + stem
	} else if i := slices.Index(greekRunes, letter); i >= 0 {
		stem = `\` + greekLetters[i]
	}
	if index == "" {
		return stem
	}
	return stem + "_{" + latexEscaper.Replace(index) + "}"
}
