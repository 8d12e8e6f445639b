// Package show writes values as LaTeX, and as code for GP, Sage and Magma. A value takes part by
// implementing Typeset or Exportable, in the file show.go of its subject.
package show

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/runtime"
)

// Typeset is a value that has a form in LaTeX.
type Typeset interface {
	// LaTeX returns text for math mode.
	LaTeX() string
}

// LaTeX typesets a value, or a list of values, for math mode.
func LaTeX(ctx context.Context, v runtime.Value) (string, error) {
	if _, err := runtime.Text(ctx, v); err != nil { // it is too large, or contains itself
		return "", err
	}
	return latexOf(ctx, v)
}

// latexOf typesets a value, and after it any hypothesis that this leaves out.
func latexOf(ctx context.Context, v runtime.Value) (string, error) {
	v, err := runtime.Shown(ctx, v)
	if err != nil {
		return "", err
	}
	text, err := formulaOf(ctx, v)
	if err != nil {
		return "", err
	}
	unstated, err := runtime.Unstated(ctx, v, text)
	return text + Assuming(unstated), err
}

func formulaOf(ctx context.Context, v runtime.Value) (string, error) {
	switch v := v.(type) {
	case Typeset:
		return v.LaTeX(), nil
	case runtime.Str:
		return Text(string(v)), nil
	case runtime.Sequence, runtime.OnDemand:
		var items []string
		if err := runtime.CheckItems(float64(v.(runtime.Sized).Len())); err != nil {
			return "", err
		}
		err := runtime.Each(ctx, v, func(item runtime.Value) error {
			text, err := latexOf(ctx, item)
			items = append(items, text)
			return err
		})
		return `\left[` + strings.Join(items, ", ") + `\right]`, err
	}
	if _, ok := runtime.AsRat(v); ok {
		return Formula(v.String()), nil
	}
	return "", fault.New(fault.Type, "%s has no form in LaTeX; convert its parts one by one", runtime.Describe(v))
}

// Text typesets words as they are, on one line.
func Text(words string) string { return `\text{` + Words(words) + "}" }

// Words is Text outside math mode.
func Words(words string) string {
	return notASCII.ReplaceAllStringFunc(latexEscaper.Replace(words), func(c string) string {
		if command, ok := mathSymbol(c); ok {
			return "$" + command + "$"
		}
		return c
	})
}

// mathSymbol spells a Greek letter or a sign, which pdflatex does not read as it is.
func mathSymbol(c string) (string, bool) {
	r, _ := utf8.DecodeRuneInString(c)
	if i := slices.Index(greekRunes, r); i >= 0 {
		return `\` + greekLetters[i], true
	}
	if i := slices.Index(symbolRunes, r); i >= 0 {
		return symbols[i], true
	}
	return "", false
}

// inMath spells the letters of a name for math mode.
func inMath(letters string) string {
	return notASCII.ReplaceAllStringFunc(letters, func(c string) string {
		if command, ok := mathSymbol(c); ok {
			return "{" + command + "}"
		}
		return `\text{` + c + "}"
	})
}

// Group typesets Z^rank times cyclic groups of the given orders.
func Group[N int | *big.Int](rank int, orders []N) string {
	factors := seq.Map(orders, func(n N) string { return fmt.Sprintf(`\mathbb{Z}/%v\mathbb{Z}`, n) })
	if rank > 0 {
		factors = slices.Insert(factors, 0, `\mathbb{Z}`+Formula(nf.FormatPower("Z", rank)[1:]))
	}
	return cmp.Or(strings.Join(factors, ` \times `), "0")
}

// Assuming typesets the hypotheses of a result, to follow it.
func Assuming(assumes hypothesis.Set) string {
	if assumes.Proved() {
		return ""
	}
	return ` \quad ` + Text(strings.TrimSpace(assumes.Clause()))
}

// Elements typesets some elements, with sep between them.
func Elements(elements []nf.Elem, sep string) string {
	return Formula(strings.Join(seq.Map(elements, nf.Elem.String), sep))
}

// Field writes a quotient of a polynomial ring, which is right for a product of fields too.
func Field(k *nf.Field) string {
	if k == nf.Q {
		return `\mathbb{Q}`
	}
	return Field(k.Base()) + Formula("["+k.Name()+"]/("+k.Modulus().Format(k.Name())+")")
}

var (
	formulaToken = regexp.MustCompile(`\pL[\pL\p{Nd}_]*|\^-?\d+|\d+/\d+| \* |[*()]`)
	subscripted  = regexp.MustCompile(`^(\pL+)_?(.*)$`)
	greekLetters = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega
		Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`)
	greekRunes   = []rune("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ")
	symbolRunes  = []rune("ΑΒΕΖΗΙΚΜΝΟΡΤΧος≤≥≠≅≈∈⊂∞→−ℤℚℝℂ")
	symbols      = strings.Fields(`A B E Z H I K M N O P T X o \varsigma \le \ge \ne \cong \approx \in \subset \infty \to - \mathbb{Z} \mathbb{Q} \mathbb{R} \mathbb{C}`)
	notASCII     = regexp.MustCompile(`[^\x00-\x7f]`)
	latexEscaper = strings.NewReplacer(`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`,
		"_", `\_`, "^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`,
		"|", `\textbar{}`, "\n", " ", "\r", " ")
)

// Formula typesets a formula as desc prints it.
func Formula(text string) string {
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
	switch command, isSymbol := mathSymbol(stem); {
	case slices.Contains(greekLetters, stem):
		stem = `\` + stem
	case utf8.RuneCountInString(stem) > 1:
		stem = `\mathit{` + inMath(stem) + "}"
	case isSymbol:
		stem = command
	default:
		stem = inMath(stem)
	}
	if index == "" {
		return stem
	}
	return stem + "_{" + inMath(latexEscaper.Replace(index)) + "}"
}
