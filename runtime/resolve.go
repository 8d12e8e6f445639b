package runtime

import (
	"fmt"
	"slices"

	"desc/internal/base/fault"
	"desc/lang"
)

// Names are resolved before anything runs. A name that a function assigns with = is local to the
// whole function, unless it is declared outer. The variables of for, catch and comprehensions exist
// only inside them. Every other name belongs to the nearest scope that has it, or else to the module.

// variable is a local variable: a slot in the frames of its function.
type variable struct {
	owner    *layout
	slot     int
	captured bool // by an inner function, so the slot holds a *cell
	hides    bool // a variable of the same name outside the function
}

// layout describes the frames of one function, or of the top level of a script.
type layout struct {
	parent   *layout
	slots    int
	locals   []*variable    // the parameters, then what the body assigns
	free     []*variable    // the variables of outer functions that it uses
	globals  map[*cell]bool // the variables of the module that it or an inner function uses
	loops    int            // that are open at the node being resolved
	nesting  int            // of the node being resolved
	greatest int            // value of nesting
}

type scope struct {
	parent *scope
	names  map[string]*variable
}

type resolver struct {
	function  *layout
	scope     *scope
	variables map[*lang.Name]*variable // a name that is not here is the module's
	layouts   map[*lang.Func]*layout
	err       *Error
}

func resolve(script []lang.Stmt) (*resolver, error) {
	r := &resolver{function: &layout{}, variables: map[*lang.Name]*variable{}, layouts: map[*lang.Func]*layout{}}
	r.block(script)
	if r.err != nil {
		return nil, r.err
	}
	return r, nil
}

func (r *resolver) reject(at lang.Node, format string, args ...any) {
	if r.err == nil {
		r.err = &Error{Kind: fault.Syntax, Message: fmt.Sprintf(format, args...), Pos: at.Position()}
	}
}

func (r *resolver) push() { r.scope = &scope{r.scope, map[string]*variable{}} }
func (r *resolver) pop()  { r.scope = r.scope.parent }

func (r *resolver) find(name string) *variable {
	for s := r.scope; s != nil; s = s.parent {
		if v := s.names[name]; v != nil {
			return v
		}
	}
	return nil
}

func (r *resolver) declare(name *lang.Name) *variable {
	v := &variable{owner: r.function, slot: r.function.slots, hides: r.find(name.Text) != nil}
	r.function.slots++
	r.scope.names[name.Text], r.variables[name] = v, v
	return v
}

func (r *resolver) use(name *lang.Name) {
	v := r.find(name.Text)
	if v == nil {
		return
	}
	r.variables[name] = v
	for f := r.function; f != v.owner; f = f.parent {
		v.captured = true
		if !slices.Contains(f.free, v) {
			f.free = append(f.free, v)
		}
	}
}

// targetNames returns the variables that assigning to target would set.
func targetNames(target lang.Expr) (names []*lang.Name) {
	switch target := target.(type) {
	case *lang.Name:
		names = append(names, target)
	case *lang.List:
		for _, item := range target.Items {
			names = append(names, targetNames(item)...)
		}
	}
	return names
}

// assignments lists the names that a function's body assigns with =, and those that it declares outer.
type assignments struct {
	assigned []*lang.Name
	outer    []string
}

func (a *assignments) collect(body []lang.Stmt) {
	for _, s := range body {
		switch s := s.(type) {
		case *lang.Assign:
			if s.Op == "" {
				a.assigned = append(a.assigned, targetNames(s.Target)...)
			}
		case *lang.Outer:
			for _, name := range s.Names {
				a.outer = append(a.outer, name.Text)
			}
		case *lang.If:
			for _, branch := range s.Branches {
				a.collect(branch.Body)
			}
			a.collect(s.Else)
		case *lang.While:
			a.collect(s.Body)
		case *lang.For:
			a.collect(s.Body)
		case *lang.Try:
			a.collect(s.Body)
			a.collect(s.Handler)
		}
	}
}

func (r *resolver) functionBody(f *lang.Func) {
	l := &layout{parent: r.function, globals: map[*cell]bool{}}
	r.function, r.layouts[f] = l, l
	r.push()
	for _, p := range f.Params {
		l.locals = append(l.locals, &variable{owner: l, slot: len(l.locals)})
		r.variables[p.Name] = l.locals[len(l.locals)-1]
	}
	l.slots = len(l.locals)
	for i, p := range f.Params { // a default sees only the parameters before it
		r.expressions(p.Default)
		r.scope.names[p.Name.Text] = l.locals[i]
	}
	var names assignments
	names.collect(f.Body)
	for _, name := range names.assigned {
		if r.scope.names[name.Text] == nil && !slices.Contains(names.outer, name.Text) {
			l.locals = append(l.locals, r.declare(name))
		}
	}
	r.block(f.Body)
	r.pop()
	r.function = l.parent
}

func (r *resolver) enter() {
	r.function.nesting++
	r.function.greatest = max(r.function.greatest, r.function.nesting)
}

func (r *resolver) block(body []lang.Stmt) {
	r.enter()
	for _, s := range body {
		r.statement(s)
	}
	r.function.nesting--
}

func (r *resolver) loopBody(body []lang.Stmt) {
	r.function.loops++
	r.block(body)
	r.function.loops--
}

// bind opens a scope that holds the names in target.
func (r *resolver) bind(target lang.Expr) {
	r.push()
	for _, name := range targetNames(target) {
		r.declare(name)
	}
}

func (r *resolver) statement(s lang.Stmt) {
	inFunction := r.function.parent != nil
	switch s := s.(type) {
	case *lang.ExprStmt:
		r.expressions(s.X)
	case *lang.Assign:
		r.expressions(s.Target, s.Value)
	case *lang.Assert:
		r.expressions(s.Cond, s.Message)
	case *lang.If:
		for _, branch := range s.Branches {
			r.expressions(branch.Cond)
			r.block(branch.Body)
		}
		r.block(s.Else)
	case *lang.While:
		r.expressions(s.Cond)
		r.loopBody(s.Body)
	case *lang.For:
		r.expressions(s.X)
		r.bind(s.Target)
		r.loopBody(s.Body)
		r.pop()
	case *lang.Try:
		r.block(s.Body)
		r.push()
		if s.Name != nil {
			r.declare(s.Name)
		}
		r.block(s.Handler)
		r.pop()
	case *lang.Jump:
		if r.function.loops == 0 {
			r.reject(s, "%s is outside any loop", s.Keyword)
		}
	case *lang.Return:
		if !inFunction {
			r.reject(s, "return is outside any function")
		}
		r.expressions(s.X)
	case *lang.Outer:
		if !inFunction {
			r.reject(s, "outer is outside any function")
		}
	case *lang.Import:
		if inFunction {
			r.reject(s, "import belongs outside functions")
		}
		r.use(s.As)
	}
}

// expressions resolves each of list, whose members may be nil.
func (r *resolver) expressions(list ...lang.Expr) {
	r.enter()
	for _, x := range list {
		switch x := x.(type) {
		case *lang.Name:
			r.use(x)
		case *lang.Template:
			r.expressions(x.Parts...)
		case *lang.Formatted:
			r.expressions(x.X)
		case *lang.List:
			r.expressions(x.Items...)
		case *lang.Record:
			r.expressions(x.Values...)
		case *lang.Map:
			r.expressions(x.Keys...)
			r.expressions(x.Values...)
		case *lang.Comprehension:
			r.comprehension(x)
		case *lang.Unary:
			r.expressions(x.X)
		case *lang.Binary:
			r.expressions(x.X, x.Y)
		case *lang.Comparison:
			r.expressions(x.First)
			for _, link := range x.Links {
				r.expressions(link.X)
			}
		case *lang.Conditional:
			r.expressions(x.Cond, x.Then, x.Else)
		case *lang.Call:
			r.expressions(x.Func)
			r.expressions(x.Args...)
		case *lang.Index:
			r.expressions(x.X, x.Index)
		case *lang.Field:
			r.expressions(x.X)
		case *lang.Func:
			r.functionBody(x)
		}
	}
	r.function.nesting--
}

func (r *resolver) comprehension(x *lang.Comprehension) {
	outside, nesting := r.scope, r.function.nesting
	for _, clause := range x.Clauses {
		r.expressions(clause.X)
		r.bind(clause.Target)
		r.enter()
	}
	r.expressions(x.Key, x.Value)
	r.scope, r.function.nesting = outside, nesting
}
