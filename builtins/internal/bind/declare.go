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

// mayTake reports whether the form can have so many arguments. It spares bind the writing of a message.
func (f *Form) mayTake(count int) bool {
	return f.signature.Variadic || f.signature.Required <= count && count <= len(f.defaults)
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

func (o *Overloaded) Signatures() (all []runtime.Signature) {
	for _, f := range o.Forms {
		all = append(all, f.signature)
	}
	return all
}

func (o *Overloaded) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	var unbound error
	var misfits []*Misfit
	for _, f := range o.Forms {
		if len(o.Forms) > 1 && !f.mayTake(len(args.Values)) {
			continue
		}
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
		if more, ok := o.otherMisfits(ctx, args, misfits); ok {
			return nil, o.explain(append(misfits, more...))
		}
	}
	if len(o.Forms) == 1 {
		return nil, unbound
	}
	var sigs []string
	for _, f := range o.Forms {
		if !slices.Contains(sigs, f.Sig) {
			sigs = append(sigs, f.Sig)
		}
	}
	return nil, fault.New(fault.Type, "these arguments fit no form of %s: %s", o.Name, strings.Join(sigs, ", "))
}

// otherMisfits serves when no form took the first argument. It asks the forms with other numbers of
// parameters what they would take, so that the message names every type. It reports false if one of them
// takes that argument: the fault is then in the others.
func (o *Overloaded) otherMisfits(ctx context.Context, args runtime.Args, misfits []*Misfit) (more []*Misfit, ok bool) {
	if len(args.Positional()) == 0 || slices.ContainsFunc(misfits, func(m *Misfit) bool { return m.Index > 0 || m.item != nil }) {
		return nil, true
	}
	for _, f := range o.Forms {
		if _, err := f.bind(args); err == nil || f.signature.Variadic || f.Run.arity == 0 {
			continue
		}
		m, wrongSort := errors.AsType[*Misfit](f.Run.tryFirst(ctx, args.Values[0]))
		if !wrongSort {
			return nil, false
		}
		m.name = f.signature.Params[0]
		more = append(more, m)
	}
	return more, true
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
	return fault.New(fault.Type, "%s: %s must be %s, not %s", o.Name, name, alternatives(wanted), best.Got)
}

// narrowing lists nouns of which each covers the next.
var narrowing = []string{"an exact number", "a rational", "an integer"}

// alternatives writes "a, b or c", without the nouns that another covers.
func alternatives(wanted []string) string {
	var nouns []string
	all := strings.Split(strings.ReplaceAll(strings.Join(wanted, ", "), " or a", ", a"), ", ")
	for _, noun := range all {
		wider := narrowing[:max(0, slices.Index(narrowing, noun))]
		if !slices.Contains(nouns, noun) && !slices.ContainsFunc(wider, func(w string) bool { return slices.Contains(all, w) }) {
			nouns = append(nouns, noun)
		}
	}
	last := len(nouns) - 1
	if last == 0 {
		return nouns[0]
	}
	return strings.Join(nouns[:last], ", ") + " or " + nouns[last]
}
