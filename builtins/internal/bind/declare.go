package bind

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

// Builtin declares one form of a function. A name may be declared several times, in any subjects;
// a call then takes the first form whose parameters fit its arguments.
type Builtin struct {
	// Sig is the signature as a script would write it: `sort(L, key = nil)`. A default is nil, true,
	// false, an integer, [] or a string without a comma. A first parameter `values...` is variadic.
	// Where the default is nil, nil reaches Go as the zero value of the parameter's type.
	Sig     string
	Help    string
	Example string // a script, which the tests run
	Output  string // what it prints, followed by the value of its final expression
	Run     Implementation
}

func (b Builtin) Name() string {
	name, _, _ := strings.Cut(b.Sig, "(")
	return name
}

// Form is a builtin with its signature read.
type Form struct {
	Builtin
	signature runtime.Signature
	defaults  []runtime.Value // by parameter
}

// NewForm panics on a malformed declaration, which any test then shows.
func NewForm(b Builtin) *Form {
	f := &Form{Builtin: b, signature: runtime.Signature{Name: b.Name()}}
	for param := range strings.SplitSeq(b.Sig[len(b.Name())+1:len(b.Sig)-1], ", ") {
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
	if len(f.defaults) != b.Run.arity {
		panic(fmt.Sprintf("%s is implemented with %d parameters", b.Sig, b.Run.arity))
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
func (f *Form) bind(args runtime.Args) ([]runtime.Value, error) {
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

// Overloaded is a builtin function as a value: all the forms of one name.
type Overloaded struct {
	Name  string
	Forms []*Form
}

func (*Overloaded) Type() string     { return "function" }
func (o *Overloaded) String() string { return "fn " + o.Forms[0].Sig }

func (o *Overloaded) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	var unbound error
	var misfits []*Misfit
	for _, f := range o.Forms {
		values, err := f.bind(args)
		if err != nil {
			unbound = err
			continue
		}
		v, err := f.Run.call(ctx, values)
		m, ok := errors.AsType[*Misfit](err)
		if !ok {
			return v, err
		}
		m.name = f.signature.Params[m.Index]
		if f.signature.Variadic && m.Index == 0 && m.item != nil { // the user wrote the items, not the list
			m.name, m.Want, m.Got = "each argument", m.item.Want, m.item.Got
		}
		misfits = append(misfits, m)
	}
	if misfits != nil {
		return nil, o.explain(misfits)
	}
	if len(o.Forms) == 1 {
		return nil, unbound
	}
	sigs := make([]string, len(o.Forms))
	for i, f := range o.Forms {
		sigs[i] = f.Sig
	}
	return nil, fault.New(fault.Type, "these arguments fit no form of %s: %s", o.Name, strings.Join(sigs, ", "))
}

// explain reports on the forms that accepted the most arguments before they gave up.
func (o *Overloaded) explain(misfits []*Misfit) error {
	best := slices.MaxFunc(misfits, func(a, b *Misfit) int { return a.Index - b.Index })
	var wanted []string
	name := best.name
	for _, m := range misfits {
		if m.Index == best.Index && !slices.Contains(wanted, m.Want) {
			wanted = append(wanted, m.Want)
			if m.name != best.name {
				name = fmt.Sprintf("argument %d", best.Index+1)
			}
		}
	}
	return fault.New(fault.Type, "%s: %s must be %s, not %s", o.Name, name, strings.Join(wanted, " or "), best.Got)
}
