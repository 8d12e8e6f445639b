package show

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
)

var (
	asciiName = regexp.MustCompile(`^[A-Za-z]\w*$`)
	// safeName is no function or keyword in any of the systems, as theta, lambda and I are.
	safeName = regexp.MustCompile(`^[A-HJ-NP-Za-z]\d*$`)
)

// fresh returns a name like the given one that has no other meaning.
func (x *Exporter) fresh(name string) string {
	if !asciiName.MatchString(name) {
		name = "v"
	} else if !safeName.MatchString(name) {
		name += "_"
	}
	for x.taken[name] {
		name += "_"
	}
	x.taken[name] = true
	return name
}

// declare names the variables and generators, and defines the field and the ring.
func (x *Exporter) declare(ctx context.Context) error {
	slices.SortFunc(x.variables, poly.CompareNames)
	x.symbols = seq.Map(x.variables, x.fresh)
	var tower []*nf.Field
	for k := x.field; k != nf.Q; k = k.Base() {
		if k.Name() == "x" { // which GP needs for quartics
			x.taken["x"] = true
		}
		tower, x.generators = append(tower, k), append(x.generators, x.fresh(k.Name()))
	}
	x.setup = x.preamble(x.symbols, x.generators)
	for i, k := range slices.Backward(tower) {
		isField, err := k.IsField(ctx)
		if err != nil {
			return err
		}
		name := x.fresh("K")
		modulus := x.sum(poly.Univariate(k.Modulus(), "x"), []string{"x"}, x.generators[i:i+1])
		x.setup = append(x.setup, x.extension(extension{name, x.ground, x.generators[i], x.Elements(k.Modulus()), modulus, isField}))
		x.ground = name
	}
	if x.ring != "" && len(x.symbols) > 0 {
		count := ""
		if len(x.symbols) > 1 {
			count = fmt.Sprint(", ", len(x.symbols))
		}
		x.setup = append(x.setup, fmt.Sprintf(x.ring, x.fresh("R"), strings.Join(x.symbols, ", "), x.ground, count))
	}
	return nil
}

// sum writes f, expanded as a polynomial over Q in the generators and the symbols for its variables.
func (x *Exporter) sum(f poly.Poly, variables, symbols []string) string {
	var terms []nf.Term
	var expand func(a nf.Elem, powers []string)
	expand = func(a nf.Elem, powers []string) {
		if a.Field() == nf.Q {
			powers = slices.DeleteFunc(slices.Clone(powers), func(power string) bool { return power == "" })
			terms = append(terms, nf.Term{Coeff: a, Monomial: strings.Join(powers, "*")})
			return
		}
		level := 0
		for k := x.field; !k.Equal(a.Field()); k = k.Base() {
			level++
		}
		for i, c := range slices.Backward(a.Coeffs()) {
			expand(c, append([]string{nf.FormatPower(x.generators[level], i)}, powers...))
		}
	}
	for _, t := range f.TermsIn(variables) {
		var powers []string
		for i, n := range t.Exponents {
			powers = append(powers, nf.FormatPower(symbols[i], n))
		}
		expand(t.Coeff, powers)
	}
	return nf.FormatSum(terms)
}
