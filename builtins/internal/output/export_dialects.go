package output

import (
	"fmt"
	"slices"
	"strings"
)

// dialect is the syntax of another system. The formats take the arguments named beside them.
type dialect struct {
	system, assign, rationals string
	ring                      string // name, variables, field, ", n" for several variables; "" if none is needed
	curve                     string // field, coefficients
	point, origin             string // coordinates; they follow the name of the curve if pointsNeedCurve
	pointsNeedCurve           bool
	cubic                     string // form
	quartic                   string // coefficients from the constant term, polynomial in x
	mixedList                 string // items
	preamble                  func(variables, generators []string) []string
	extension                 func(extension) string
	fieldForm                 func(name string, generators []string) string
	matrix                    func(field string, p int, rows []string, columns int) string
}

// extension is one step of a tower of fields.
type extension struct {
	name, base, generator string
	coefficients          string // of the modulus, from the constant term
	modulus               string // as a polynomial in the generator
	isField               bool
}

var gpDialect = &dialect{
	system: "GP", assign: " = ", curve: "ellinit([%[2]s])", point: "[%s]", origin: "[0]", cubic: "%s", quartic: "%[2]s", mixedList: "[%s]",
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
	fieldForm: func(_ string, generators []string) string {
		if len(generators) == 0 {
			return "'y"
		}
		return generators[0] + ".mod"
	},
	matrix: func(_ string, p int, rows []string, columns int) string {
		text := "[" + strings.Join(rows, "; ") + "]"
		if len(rows)*columns == 0 {
			return fmt.Sprintf("matrix(%d, %d)", len(rows), columns)
		} else if len(rows) == 1 {
			text = "Mat(" + text + ")"
		}
		if p != 0 {
			return fmt.Sprintf("Mod(%s, %d)", text, p)
		}
		return text
	},
}

var sageDialect = &dialect{
	system: "Sage", assign: " = ", rationals: "QQ", ring: "%s.<%s> = PolynomialRing(%s%s)", curve: "EllipticCurve(%s, [%s])",
	point: "(%s)", origin: "(0)", pointsNeedCurve: true, cubic: "Curve(%s)", quartic: "HyperellipticCurve(QQ['x']([%[1]s]))", mixedList: "[%s]",
	preamble: noPreamble, fieldForm: fieldByName,
	extension: func(e extension) string {
		format := "%s.<%s> = %s.extension(%[3]s['x']([%s]))"
		if !e.isField {
			format = "%s.<%s> = %s['x'].quotient(%[3]s['x']([%s]))"
		}
		return fmt.Sprintf(format, e.name, e.generator, e.base, e.coefficients)
	},
	matrix: matrixOfEntries("matrix(%s, %d, %d, [%s])"),
}

var magmaDialect = &dialect{
	system: "Magma", assign: " := ", rationals: "Rationals()", ring: "%s<%s> := PolynomialRing(%s%s)", curve: "EllipticCurve([%s | %s])",
	point: "![%s]", origin: "!0", pointsNeedCurve: true, cubic: "GenusOneModel(%s)", quartic: "HyperellipticCurve(Polynomial([Rationals() | %[1]s]))", mixedList: "[* %s *]",
	preamble: noPreamble, fieldForm: fieldByName,
	extension: func(e extension) string {
		format := "%s<%s> := NumberField(Polynomial([%s | %s]))"
		if !e.isField {
			format = "%s<%s> := quo<PolynomialRing(%s) | Polynomial([%[3]s | %s])>"
		}
		return fmt.Sprintf(format, e.name, e.generator, e.base, e.coefficients)
	},
	matrix: matrixOfEntries("Matrix(%s, %d, %d, [%[1]s | %[4]s])"),
}

func noPreamble(_, _ []string) []string          { return nil }
func fieldByName(name string, _ []string) string { return name }

// matrixOfEntries takes a format for the field, the shape and the entries row by row.
func matrixOfEntries(format string) func(string, int, []string, int) string {
	return func(field string, p int, rows []string, columns int) string {
		if p != 0 {
			field = fmt.Sprintf("GF(%d)", p)
		}
		entries := ""
		if columns > 0 {
			entries = strings.Join(rows, ", ")
		}
		return fmt.Sprintf(format, field, len(rows), columns, entries)
	}
}
