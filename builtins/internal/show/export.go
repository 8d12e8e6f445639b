package show

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/runtime"
)

// Exportable is a value that can be written as code for another system.
type Exportable interface {
	// Export is called twice: first so that x learns which fields and variables occur, then for the code.
	Export(x *Exporter) Code
}

// Code is an expression of another system.
type Code struct {
	Text string
	// Parent is the same for values that Magma takes in one sequence. It is "" if that is not sure.
	Parent string
}

// Forms holds a format for each system. One that leaves out an argument must number the others.
type Forms struct{ GP, Sage, Magma string }

// Exporter writes one value, which may be a list. Its parts share one field and one polynomial ring,
// which the statements in setup define. It keeps the first error.
type Exporter struct {
	*System
	ctx        context.Context
	err        error
	fields     []*nf.Field // those met in the first pass
	field      *nf.Field   // the largest of them; nil during the first pass
	variables  []string    // as desc calls them
	generators []string    // of the tower, from the top; these and symbols are as the system calls them
	symbols    []string    // the variables
	ground     string      // the name of the field
	taken      map[string]bool
	defined    map[string]string // names, by their definitions
	setup      []string
	notes      []string // lines of comment, which come first
}

// Export returns code that ends in v, or assigns it to name. largest picks the field that holds the others.
func (s *System) Export(ctx context.Context, v runtime.Value, name string, largest func(...*nf.Field) (*nf.Field, error)) (string, error) {
	if _, err := runtime.Text(ctx, v); err != nil { // it is too large, or contains itself
		return "", err
	}
	if name != "" && !asciiName.MatchString(name) {
		return "", fault.New(fault.Value, "%.60q is not a name: use letters, digits and _", name)
	}
	x := &Exporter{System: s, ctx: ctx, ground: s.rationals, taken: map[string]bool{}, defined: map[string]string{}}
	if x.Value(v); x.err == nil {
		x.field, x.err = largest(x.fields...)
	}
	if x.err == nil {
		x.err = x.declare(ctx)
	}
	if x.err != nil {
		return "", x.err
	}
	text := x.Value(v).Text
	if name != "" {
		text = name + s.assign + text + ";"
	}
	return strings.Join(x.notes, "") + strings.Join(append(x.setup, text), ";\n"), x.err
}

// Value writes any value. Its hypotheses go in a comment, unless one names them already.
func (x *Exporter) Value(v runtime.Value) Code {
	v, err := runtime.Shown(x.ctx, v)
	x.Fail(err)
	code := x.code(v)
	unstated, err := runtime.Unstated(x.ctx, v, strings.Join(x.notes, ""))
	if x.Fail(err); len(unstated) > 0 {
		x.Note("The " + v.Type() + " is given assuming " + hypothesis.Set(unstated).String() + ".")
	}
	return code
}

func (x *Exporter) code(v runtime.Value) Code {
	switch v := v.(type) {
	case Exportable:
		return v.Export(x)
	case *runtime.List, runtime.OnDemand:
		return x.list(v)
	}
	if q, ok := runtime.AsRat(v); ok {
		return x.Element(nf.Rat(q))
	}
	x.Fail(fault.New(fault.Type, "%s cannot be written for %s; export its fields one by one",
		runtime.Describe(v), x.name))
	return Code{}
}

func (x *Exporter) list(v runtime.Value) Code {
	var items []Code
	x.Fail(runtime.Each(x.ctx, v, func(item runtime.Value) error {
		items = append(items, x.Value(item))
		return x.err
	}))
	return x.List(items...)
}

// List writes a list of items that are already written.
func (x *Exporter) List(items ...Code) Code {
	brackets := "[%s]"
	if slices.ContainsFunc(items, func(c Code) bool { return c.Parent == "" || c.Parent != items[0].Parent }) {
		brackets = x.mixedList
	}
	return Code{Text: fmt.Sprintf(brackets, strings.Join(seq.Map(items, func(c Code) string { return c.Text }), ", "))}
}

// Fail makes the export fail, unless err is nil.
func (x *Exporter) Fail(err error) { x.err = cmp.Or(x.err, err) }

// Format fills in the format for this system.
func (x *Exporter) Format(forms Forms, args ...any) Code {
	format := map[*System]string{GP: forms.GP, Sage: forms.Sage, Magma: forms.Magma}[x.System]
	if !strings.Contains(format, "%") {
		return Code{Text: format}
	}
	return Code{Text: fmt.Sprintf(format, args...)}
}

// Include makes the common field contain k.
func (x *Exporter) Include(k *nf.Field) {
	if !slices.Contains(x.fields, k) {
		x.fields = append(x.fields, k)
	}
}

// Ground returns the name of the common field.
func (x *Exporter) Ground() string { return x.ground }

// Variables returns the variables of the common ring.
func (x *Exporter) Variables() []string { return x.variables }

// Field writes k, which must be the common field.
func (x *Exporter) Field(k *nf.Field) Code {
	if x.Include(k); x.field != nil && !k.Equal(x.field) {
		x.Fail(fault.New(fault.Unsupported, "a field cannot be written in one list with a larger one"))
	}
	modulus := "'y"
	if len(x.generators) > 0 {
		modulus = x.generators[0] + ".mod"
	}
	return x.Format(Forms{GP: "%[2]s", Sage: "%[1]s", Magma: "%[1]s"}, x.ground, modulus)
}

// Polynomial writes f in the common ring.
func (x *Exporter) Polynomial(f poly.Poly) Code {
	if x.field != nil {
		return Code{x.sum(f, x.variables, x.symbols), "ring"}
	}
	x.Include(f.Field())
	for _, name := range f.Vars() {
		if !slices.Contains(x.variables, name) {
			x.variables = append(x.variables, name)
		}
	}
	return Code{}
}

// Element writes a in the common field.
func (x *Exporter) Element(a nf.Elem) Code {
	x.Include(a.Field())
	return x.Polynomial(poly.Const(a))
}

// Elements writes some elements, with commas between them.
func (x *Exporter) Elements(list []nf.Elem) string {
	return strings.Join(seq.Map(list, func(a nf.Elem) string { return x.Element(a).Text }), ", ")
}

// Apart writes elements of a field that need not lie in the common one, and defines that field for them.
func (x *Exporter) Apart(k *nf.Field, list []nf.Elem) []Code {
	if x.field == nil {
		return make([]Code, len(list))
	}
	own := &Exporter{System: x.System, field: k, ground: x.rationals, taken: x.taken}
	x.Fail(own.declare(x.ctx))
	x.setup = append(x.setup, own.setup...)
	return seq.Map(list, func(a nf.Elem) Code { return Code{Text: own.Element(a).Text} })
}

// Note puts a line of comment before the code. The words must be ours, and not the user's.
func (x *Exporter) Note(words string) {
	if line := x.comment + " " + words + "\n"; !slices.Contains(x.notes, line) {
		x.notes = append(x.notes, line)
	}
}

// Group writes a finite abelian group by the orders of its cyclic factors.
func (x *Exporter) Group(orders []nf.Elem) Code {
	return x.Format(Forms{GP: "[%s]", Sage: "AbelianGroup([%s])", Magma: "AbelianGroup([Integers() | %s])"}, x.Elements(orders))
}

// Define gives an expression a name like the one suggested, once, in a statement before the value.
func (x *Exporter) Define(name, expression string) string {
	if x.field != nil && x.defined[expression] == "" {
		x.defined[expression] = x.fresh(name)
		x.setup = append(x.setup, x.defined[expression]+x.assign+expression)
	}
	return x.defined[expression]
}
