package builtins

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"desc/internal/base/fault"
	"desc/runtime"
)

// builtin declares one form of a function. A name may be declared several times, in any subjects;
// a call then takes the first form whose parameters fit its arguments.
type builtin struct {
	// sig is the signature as a script would write it: `sort(L, key = nil)`. A default is nil, true,
	// false, an integer, [] or a string without a comma. A first parameter `values...` is variadic.
	// Where the default is nil, nil reaches Go as the zero value of the parameter's type.
	sig     string
	help    string
	example string // a script, which the tests run
	output  string // what it prints, followed by the value of its final expression
	run     implementation
}

func (b builtin) name() string {
	name, _, _ := strings.Cut(b.sig, "(")
	return name
}

// form is a builtin with its signature read.
type form struct {
	builtin
	signature runtime.Signature
	defaults  []runtime.Value // by parameter
}

// newForm panics on a malformed declaration, which any test then shows.
func newForm(b builtin) *form {
	f := &form{builtin: b, signature: runtime.Signature{Name: b.name()}}
	for param := range strings.SplitSeq(b.sig[len(b.name())+1:len(b.sig)-1], ", ") {
		if param == "" {
			break
		}
		name, text, optional := strings.Cut(param, " = ")
		name, variadic := strings.CutSuffix(name, "...")
		f.signature.Params = append(f.signature.Params, name)
		f.signature.Variadic = f.signature.Variadic || variadic
		if optional {
			f.defaults = append(f.defaults, readDefault(text))
		} else {
			f.defaults = append(f.defaults, nil)
			f.signature.Required++
		}
	}
	if len(f.defaults) != b.run.arity {
		panic(fmt.Sprintf("%s is implemented with %d parameters", b.sig, b.run.arity))
	}
	return f
}

func readDefault(text string) runtime.Value {
	switch text {
	case "nil":
		return runtime.Nil
	case "true", "false":
		return runtime.Bool(text == "true")
	case "[]":
		return runtime.NewList()
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return runtime.Int(n)
	}
	s, err := strconv.Unquote(text)
	if err != nil {
		panic("cannot read the default " + text)
	}
	return runtime.Str(s)
}

// bind returns one value for each parameter.
func (f *form) bind(args runtime.Args) ([]runtime.Value, error) {
	values := make([]runtime.Value, len(f.defaults))
	if err := f.signature.Bind(args, values); err != nil {
		return nil, err
	}
	for i, byDefault := range f.defaults {
		if values[i] == nil {
			values[i] = byDefault
		}
		if byDefault == runtime.Nil && values[i] == runtime.Nil {
			values[i] = nil
		}
	}
	return values, nil
}

// overloaded is a builtin function as a value: all the forms of one name.
type overloaded struct {
	name  string
	forms []*form
}

func (*overloaded) Type() string     { return "function" }
func (o *overloaded) String() string { return "fn " + o.forms[0].sig }

func (o *overloaded) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	var unbound error
	var misfits []*misfit
	for _, f := range o.forms {
		values, err := f.bind(args)
		if err != nil {
			unbound = err
			continue
		}
		v, err := f.run.call(ctx, values)
		m, ok := errors.AsType[*misfit](err)
		if !ok {
			return v, err
		}
		m.name = f.signature.Params[m.index]
		if f.signature.Variadic && m.index == 0 && m.item != nil { // the user wrote the items, not the list
			m.name, m.want, m.got = "each argument", m.item.want, m.item.got
		}
		misfits = append(misfits, m)
	}
	if misfits != nil {
		return nil, o.explain(misfits)
	}
	if len(o.forms) == 1 {
		return nil, unbound
	}
	sigs := make([]string, len(o.forms))
	for i, f := range o.forms {
		sigs[i] = f.sig
	}
	return nil, fault.New(fault.Type, "these arguments fit no form of %s: %s", o.name, strings.Join(sigs, ", "))
}

// explain reports on the forms that accepted the most arguments before they gave up.
func (o *overloaded) explain(misfits []*misfit) error {
	best := slices.MaxFunc(misfits, func(a, b *misfit) int { return a.index - b.index })
	var wanted []string
	name := best.name
	for _, m := range misfits {
		if m.index == best.index && !slices.Contains(wanted, m.want) {
			wanted = append(wanted, m.want)
			if m.name != best.name {
				name = fmt.Sprintf("argument %d", best.index+1)
			}
		}
	}
	return fault.New(fault.Type, "%s: %s must be %s, not %s", o.name, name, strings.Join(wanted, " or "), best.got)
}
