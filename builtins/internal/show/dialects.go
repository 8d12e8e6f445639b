package show

import (
	"fmt"
	"slices"
)

// System is the syntax of another system. The formats take the arguments named beside them.
type System struct {
	name, assign, comment, rationals string
	ring                             string // name, variables, field, ", n" for several variables; "" if none is needed
	mixedList                        string // items
	preamble                         func(variables, generators []string) []string
	extension                        func(extension) string
}

// extension is one step of a tower of fields.
type extension struct {
	name, base, generator string
	coefficients          string // of the modulus, from the constant term
	modulus               string // as a polynomial in the generator
	isField               bool
}

// GP is PARI's language.
var GP = &System{
	name: "GP", comment: `\\`, assign: " = ", mixedList: "[%s]",
	// GP needs variables above generators in priority, and each generator above those of its base field.
	// A first use puts a variable below all others, but x and y are there from the start.
	preamble: func(variables, generators []string) (statements []string) {
		late := slices.DeleteFunc(slices.Clone(variables), func(name string) bool { return name == "x" || name == "y" })
		switch {
		case len(generators) == 0:
			return nil
		case len(generators) == 1 && len(late) == 0:
			return []string{generators[0] + " = '" + generators[0]}
		}
		for _, name := range late {
			statements = append(statements, name+" = '"+name)
		}
		for _, name := range generators {
			statements = append(statements, fmt.Sprintf("%s = varlower(%[1]q)", name))
		}
		return statements
	},
	extension: func(e extension) string { return fmt.Sprintf("%s = Mod(%[1]s, %s)", e.generator, e.modulus) },
}

// Sage is Python with the preparser of Sage.
var Sage = &System{
	name: "Sage", comment: "#", assign: " = ", rationals: "QQ", ring: "%s.<%s> = PolynomialRing(%s%s)", mixedList: "[%s]",
	preamble: noPreamble,
	extension: func(e extension) string {
		format := "%s.<%s> = %s.extension(%[3]s['x']([%s]))"
		if !e.isField {
			format = "%s.<%s> = %s['x'].quotient(%[3]s['x']([%s]))"
		}
		return fmt.Sprintf(format, e.name, e.generator, e.base, e.coefficients)
	},
}

// Magma is the language of Magma.
var Magma = &System{
	name: "Magma", comment: "//", assign: " := ", rationals: "Rationals()", ring: "%s<%s> := PolynomialRing(%s%s)", mixedList: "[* %s *]",
	preamble: noPreamble,
	extension: func(e extension) string {
		format := "%s<%s> := NumberField(Polynomial([%s | %s]))"
		if !e.isField {
			format = "%s<%s> := quo<PolynomialRing(%s) | Polynomial([%[3]s | %s])>"
		}
		return fmt.Sprintf(format, e.name, e.generator, e.base, e.coefficients)
	},
}

func noPreamble(_, _ []string) []string { return nil }
