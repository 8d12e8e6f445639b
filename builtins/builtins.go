// Package builtins holds the functions, constants and types that every script starts with.
// Each subject has a file, in which a builtin is declared once; the checks on its arguments,
// its help and its entry in the reference all come from that declaration.
package builtins

import "desc/runtime"

// subjects is in the order of the reference page, and in which forms of one name are tried.
var subjects = []subject{
	basics(),
	integers(),
	lists(),
	aggregates(),
	texts(),
	tables(),
	files(),
	output(),
	primeNumbers(),
	polynomials(),
	numberFields(),
	integersOfFields(),
	matrices(),
	normEquations(),
	curves(),
	isogenyDescent(),
	casselsTate(),
	twoDescent(),
	quartics(),
	groupCohomology(),
	threeDescent(),
	planeCubics(),
	centralSimpleAlgebras(),
	threeCoverings(),
	localSymbols(),
	ranks(),
	mordellWeil(),
	reals(),
	fullTorsion(),
	quadraticForms(),
	darmonConjecture(),
}

// subject is one area of the library.
type subject struct {
	title       string
	intro       string // optional, in Markdown
	builtins    []builtin
	constants   []namedConstant
	types       []typeHelp
	conversions []conversion // they serve every subject
}

// namedConstant is a predeclared value that is not a function.
type namedConstant struct {
	name, help string
	value      runtime.Value
}

// Predeclared returns a new table of every builtin and constant, for runtime.Config.
func Predeclared() map[string]runtime.Value {
	table := map[string]runtime.Value{}
	for _, s := range subjects {
		for _, b := range s.builtins {
			f, ok := table[b.name()].(*overloaded)
			if !ok {
				f = &overloaded{name: b.name()}
				table[f.name] = f
			}
			f.forms = append(f.forms, newForm(b))
		}
		for _, c := range s.constants {
			table[c.name] = c.value
		}
	}
	return table
}

func init() {
	register(standardConversions())
	for _, s := range subjects {
		register(s.conversions)
	}
}
