// Package bind is how a subject declares its builtins, types and conversions, and how a call reaches Go.
package bind

import "desc/runtime"

// Subject is one area of the library.
type Subject struct {
	Title       string
	Intro       string // optional, in Markdown
	Builtins    []Builtin
	Constants   []NamedConstant
	Types       []TypeHelp
	Conversions []Conversion // they serve every subject
}

// NamedConstant is a predeclared value that is not a function.
type NamedConstant struct {
	Name, Help string
	Value      runtime.Value
}

// Values returns the builtins and constants by name. Forms of one name are tried in the order given.
func Values(subjects []Subject) map[string]runtime.Value {
	table := map[string]runtime.Value{}
	for _, s := range subjects {
		for _, b := range s.Builtins {
			f, ok := table[b.Name()].(*Overloaded)
			if !ok {
				f = &Overloaded{Name: b.Name()}
				table[f.Name] = f
			}
			f.Forms = append(f.Forms, NewForm(b))
		}
		for _, c := range s.Constants {
			table[c.Name] = c.Value
		}
	}
	return table
}
