package runtime

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/base/spell"
	"desc/lang"
)

// Signature describes the parameters of a function, whether a script or Go defines it.
type Signature struct {
	Name     string
	Params   []string
	Required int  // the first so many parameters have no default
	Variadic bool // the first parameter collects the positional arguments in a list
}

func (s *Signature) String() string { return s.Name + "(" + strings.Join(s.Params, ", ") + ")" }

// Bind puts args into slots, one for each parameter, and leaves nil where a default should go.
func (s *Signature) Bind(args Args, slots []Value) error {
	positional := args.Positional()
	switch {
	case s.Variadic:
		slots[0] = NewList(slices.Clone(positional)...)
	case len(positional) > len(s.Params):
		return fault.New(fault.Type, "too many arguments for %s: found %d", s, len(positional))
	default:
		copy(slots, positional)
	}
	for i, name := range args.Names {
		at := slices.Index(s.Params, name)
		if at < 0 {
			return fault.New(fault.Type, "%s has no parameter %s%s", s, name, spell.Hint(name, s.Params))
		}
		if slots[at] != nil {
			return fault.New(fault.Type, "the argument %s of %s is given twice", name, s)
		}
		slots[at] = args.Values[len(positional)+i]
	}
	for i, v := range slots[:s.Required] {
		if v == nil {
			return fault.New(fault.Type, "%s needs a value for %s", s, s.Params[i])
		}
	}
	return nil
}

// code is a compiled function.
type code struct {
	Signature
	slots    int
	cells    []int       // the slots of captured variables
	defaults []evaluator // by parameter
	setters  []store     // by parameter
	body     executor
	globals  map[*cell]bool // as in layout
	weight   int            // towards maxCalls: a deeply nested body uses more of Go's stack
}

// function is code with the variables that it captured.
type function struct {
	*code
	free []*cell
}

func (*function) Type() string      { return "function" }
func (fn *function) String() string { return "fn " + fn.Signature.String() }

func (fn *function) Signatures() []Signature { return []Signature{fn.Signature} }

// Call runs on a thread of its own, so it is safe from several goroutines as long as the function
// changes no shared data.
func (fn *function) Call(ctx context.Context, args Args) (Value, error) {
	return fn.call(newThread(ctx), args)
}

func (fn *function) call(t *thread, args Args) (Value, error) {
	if t.depth+fn.weight > maxCalls {
		return nil, fault.New(fault.Limit, "calls are nested more than %d deep; does the recursion end?", maxCalls)
	}
	if err := t.Err(); err != nil {
		return nil, err
	}
	f := t.push(fn.slots)
	f.free = fn.free
	t.depth += fn.weight
	v, err := fn.enter(f, args)
	t.depth -= fn.weight
	t.pop(f)
	return v, err
}

func (fn *function) enter(f *frame, args Args) (Value, error) {
	if len(args.Values) == len(fn.Params) && args.Names == nil {
		copy(f.slots, args.Values)
		fn.makeCells(f)
		return f.run(fn.body)
	}
	if err := fn.Bind(args, f.slots); err != nil {
		return nil, err
	}
	given := slices.Clone(f.slots[:len(fn.Params)])
	fn.makeCells(f)
	for i, v := range given {
		if v != nil {
			continue
		}
		v, err := fn.defaults[i](f)
		if err == nil {
			err = fn.setters[i](f, v)
		}
		if err != nil {
			return nil, err
		}
	}
	return f.run(fn.body)
}

func (fn *function) makeCells(f *frame) {
	for _, slot := range fn.cells {
		f.slots[slot] = &cell{value: f.slots[slot]}
	}
}

func (c *compiler) closure(x *lang.Func) evaluator {
	l := c.layouts[x]
	captures := make([]func(*frame) *cell, len(l.free))
	for i, v := range l.free {
		captures[i] = c.cellOf(v)
	}
	compiled := c.code(x, l)
	return func(f *frame) (Value, error) {
		fn := &function{compiled, make([]*cell, len(captures))}
		for i, capture := range captures {
			fn.free[i] = capture(f)
		}
		return fn, nil
	}
}

func (c *compiler) code(x *lang.Func, l *layout) *code {
	c.function = l
	defer func() { c.function = l.parent }()
	compiled := &code{slots: l.slots, globals: l.globals, weight: 1 + l.greatest/32, body: c.block(x.Body, true)}
	compiled.Name = cmp.Or(x.Name, "function")
	for _, p := range x.Params {
		var byDefault evaluator
		if p.Default == nil {
			compiled.Required++
		} else {
			byDefault = c.expression(p.Default)
		}
		compiled.Params = append(compiled.Params, p.Name.Text)
		compiled.defaults = append(compiled.defaults, byDefault)
		compiled.setters = append(compiled.setters, c.storeName(p.Name, false))
	}
	for _, v := range l.locals {
		if v.captured {
			compiled.cells = append(compiled.cells, v.slot)
		}
	}
	return compiled
}

func (c *compiler) call(x *lang.Call) evaluator {
	callee, arguments := c.expression(x.Func), c.expressions(x.Args)
	return func(f *frame) (Value, error) {
		v, err := callee(f)
		if err != nil {
			return nil, err
		}
		t := f.thread
		base := len(t.stack)
		for _, argument := range arguments {
			arg, err := argument(f)
			if err != nil {
				t.stack = t.stack[:base]
				return nil, err
			}
			t.stack = append(t.stack, arg)
		}
		var result Value
		if fn, ok := v.(*function); ok {
			result, err = fn.call(t, Args{t.stack[base:], x.Names})
		} else {
			result, err = callValue(t, v, Args{slices.Clone(t.stack[base:]), x.Names})
		}
		t.stack = t.stack[:base]
		if err != nil {
			return nil, callFailed(t, x, v, err)
		}
		return result, nil
	}
}

func callFailed(t *thread, x *lang.Call, callee Value, err error) error {
	name := Describe(callee)
	_, callable := callee.(Callable)
	if fn, ok := callee.(*function); ok {
		name = fn.Name
	} else if written, ok := x.Func.(*lang.Field); ok && !callable && len(x.Args) == 0 {
		err = fault.New(fault.Type, "this field is %s, not a method: leave out the () after %s", name, written.Name)
	} else if callee.Type() == "curve" {
		err = fault.New(fault.Type, "a curve cannot be called; a point on it is point(E, x, y)")
	} else if written, ok := x.Func.(*lang.Name); ok {
		name = written.Text
		if !callable {
			if _, hidden := ConfigOf(t).Predeclared[name].(Callable); hidden {
				err = fault.New(fault.Type, "%s is %s here: the variable hides the builtin of that name, "+
					"which %[1]s = builtin(%[1]q) brings back", name, Describe(callee))
			}
		}
	}
	return through(t, x.Pos, name, err)
}

// Call returns f(args...).
func Call(ctx context.Context, f Value, args ...Value) (Value, error) {
	return callValue(ctx, f, Args{Values: args})
}

// Repeated returns a way to call f again and again from one goroutine, which is cheaper than Call.
// It keeps none of the arguments.
func Repeated(ctx context.Context, f Value) func(args []Value) (Value, error) {
	fn, ok := f.(*function)
	if !ok {
		return func(args []Value) (Value, error) { return Call(ctx, f, slices.Clone(args)...) }
	}
	t := newThread(ctx)
	return func(args []Value) (Value, error) { return fn.call(t, Args{Values: args}) }
}

func callValue(ctx context.Context, f Value, args Args) (v Value, err error) {
	defer fault.Guard(&err)
	callable, ok := f.(Callable)
	if !ok {
		hint := ""
		if _, ok := asSequence(ctx, f); ok {
			hint = "; an item is read with square brackets"
		} else if len(args.Values) == 0 {
			hint = "; leave out the ()"
		} else if _, ok := f.(HasBinary); ok || isNumber(f) {
			hint = "; a product needs its *"
		}
		return nil, fault.New(fault.Type, "%s cannot be called%s", Describe(f), hint)
	}
	if v, err = callable.Call(ctx, args); v == nil {
		v = Nil
	}
	return v, err
}
