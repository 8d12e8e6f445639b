package runtime

import (
	"fmt"
	"strings"

	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/lang"
)

// The compiler turns each node of the tree into a Go closure, so every decision that depends only on
// the text is made once. Compiled code holds no state, and several goroutines may run it at once.
type compiler struct {
	*resolver // whose function is the one being compiled
	module    *module
}

// An evaluator computes an expression. Its errors are of type *Error.
type evaluator func(*frame) (Value, error)

func constant(v Value) evaluator { return func(*frame) (Value, error) { return v, nil } }

func both(x, y evaluator) func(*frame) (Value, Value, error) {
	return func(f *frame) (a, b Value, err error) {
		if a, err = x(f); err == nil {
			b, err = y(f)
		}
		return a, b, err
	}
}

var constants = map[string]Value{"true": Bool(true), "false": Bool(false), "nil": Nil}

func (c *compiler) expression(x lang.Expr) evaluator {
	switch x := x.(type) {
	case *lang.Name:
		return c.load(x)
	case *lang.Number:
		return constant(NewInt(x.Value))
	case *lang.Constant:
		return constant(constants[x.Text])
	case *lang.Text:
		return constant(Str(x.Value))
	case *lang.Template:
		return c.gather(x, x.Parts, interpolate)
	case *lang.Formatted:
		return c.gather(x, []lang.Expr{x.X}, func(f *frame, v []Value) (Value, error) { return format(f.thread, v[0], x) })
	case *lang.List:
		return c.gather(x, x.Items, func(_ *frame, items []Value) (Value, error) { return NewList(items...), nil })
	case *lang.Record:
		return c.gather(x, x.Values, func(_ *frame, values []Value) (Value, error) {
			return &Record{names: x.Names, values: values}, nil
		})
	case *lang.Map:
		return c.mapLiteral(x)
	case *lang.Comprehension:
		return c.comprehension(x)
	case *lang.Unary:
		return c.unary(x)
	case *lang.Binary:
		return c.binary(x)
	case *lang.Comparison:
		return c.truthValue(x)
	case *lang.Conditional:
		return c.conditional(x)
	case *lang.Call:
		return c.call(x)
	case *lang.Index:
		return c.index(x)
	case *lang.Field:
		return c.field(x)
	case *lang.Func:
		return c.closure(x)
	}
	panic(fmt.Sprintf("unknown expression %T", x))
}

func (c *compiler) expressions(list []lang.Expr) []evaluator {
	evaluators := make([]evaluator, len(list))
	for i, x := range list {
		evaluators[i] = c.expression(x)
	}
	return evaluators
}

// gather evaluates parts in order into a new slice, from which build makes the result.
func (c *compiler) gather(at lang.Node, parts []lang.Expr, build func(*frame, []Value) (Value, error)) evaluator {
	evaluators := c.expressions(parts)
	return func(f *frame) (v Value, err error) {
		values := make([]Value, len(evaluators))
		for i, evaluate := range evaluators {
			if values[i], err = evaluate(f); err != nil {
				return nil, err
			}
		}
		v, err = build(f, values)
		return v, f.fail(at, err)
	}
}

func interpolate(f *frame, parts []Value) (Value, error) {
	var b strings.Builder
	for _, part := range parts {
		text, err := Text(f.thread, part)
		if err == nil {
			err = CheckText(float64(b.Len() + len(text)))
		}
		if err != nil {
			return nil, err
		}
		b.WriteString(text)
	}
	return Str(b.String()), nil
}

func (c *compiler) mapLiteral(x *lang.Map) evaluator {
	var parts []lang.Expr
	for i, key := range x.Keys {
		parts = append(parts, key, x.Values[i])
	}
	return c.gather(x, parts, func(_ *frame, values []Value) (v Value, err error) {
		m := &Map{}
		for i := 0; i < len(values) && err == nil; i += 2 {
			err = m.Set(values[i], values[i+1])
		}
		return m, err
	})
}

// A collector runs the remaining clauses of a comprehension, and adds what they give to result.
type collector func(f *frame, result Value) error

func (c *compiler) comprehension(x *lang.Comprehension) evaluator {
	key := constant(Nil)
	if x.Key != nil {
		key = c.expression(x.Key)
	}
	entry := both(key, c.expression(x.Value))
	collect := collector(func(f *frame, result Value) error {
		k, v, err := entry(f)
		if err != nil {
			return err
		}
		if list, ok := result.(*List); ok {
			return f.fail(x, list.Append(v))
		}
		return f.fail(x, setIndex(result, k, v))
	})
	for i := len(x.Clauses) - 1; i >= 0; i-- {
		collect = c.clause(x.Clauses[i], collect, len(x.Clauses) == 1)
	}
	return func(f *frame) (Value, error) {
		var result Value = &List{}
		if x.Key != nil {
			result = &Map{}
		}
		return result, collect(f, result)
	}
}

// clause puts a clause before rest. If it is alone, the size of the result is known in advance.
func (c *compiler) clause(clause lang.Clause, rest collector, alone bool) collector {
	if clause.Target == nil {
		holds := c.condition(clause.X)
		return func(f *frame, result Value) error {
			if ok, err := holds(f); !ok || err != nil {
				return err
			}
			return rest(f, result)
		}
	}
	source, bind := c.expression(clause.X), c.target(clause.Target, true)
	return func(f *frame, result Value) error {
		items, err := source(f)
		if sized, ok := items.(Sized); ok && alone && err == nil {
			err = CheckItems(float64(sized.Len()))
			if list, ok := result.(*List); ok && err == nil {
				list.Items = make([]Value, 0, min(sized.Len(), 1<<16))
			}
		}
		if err == nil {
			err = Each(f.thread, items, func(item Value) error {
				if err := bind(f, item); err != nil {
					return err
				}
				return rest(f, result)
			})
		}
		return f.fail(clause.X, err)
	}
}

func (c *compiler) unary(x *lang.Unary) evaluator {
	if x.Op == "not" {
		return c.truthValue(x)
	}
	if n, ok := x.X.(*lang.Number); ok && x.Op == "-" {
		return constant(NewNumber(zz.Big(n.Value).Neg().Rat()))
	}
	operand := c.expression(x.X)
	return func(f *frame) (Value, error) {
		v, err := operand(f)
		if err != nil {
			return nil, err
		}
		negative, err := Negate(f.thread, v) // +v is allowed exactly where -v is
		if x.Op == "-" {
			v = negative
		}
		return v, f.fail(x, err)
	}
}

func (c *compiler) binary(x *lang.Binary) evaluator {
	switch x.Op {
	case "and", "or":
		return c.truthValue(x)
	case "..":
		return c.gather(x, []lang.Expr{x.X, x.Y}, func(_ *frame, ends []Value) (Value, error) { return newInterval(ends[0], ends[1]) })
	}
	return arithmeticOf(x, Op(x.Op), c.expression(x.X), c.expression(x.Y))
}

func arithmeticOf(at lang.Node, op Op, left, right evaluator) evaluator {
	onWords := op.onWords()
	return func(f *frame) (Value, error) {
		x, err := left(f)
		if err != nil {
			return nil, err
		}
		y, err := right(f)
		if err != nil {
			return nil, err
		}
		if a, ok := x.(Int); ok {
			if b, ok := y.(Int); ok {
				if n, ok := onWords(a, b); ok {
					return n, nil
				}
			}
		}
		v, err := Binary(f.thread, op, x, y)
		return v, f.fail(at, err)
	}
}

func (c *compiler) conditional(x *lang.Conditional) evaluator {
	holds, then, otherwise := c.condition(x.Cond), c.expression(x.Then), c.expression(x.Else)
	return func(f *frame) (Value, error) {
		switch ok, err := holds(f); {
		case err != nil:
			return nil, err
		case ok:
			return then(f)
		}
		return otherwise(f)
	}
}

func (c *compiler) index(x *lang.Index) evaluator {
	operands := both(c.expression(x.X), c.expression(x.Index))
	return func(f *frame) (Value, error) {
		owner, key, err := operands(f)
		if err != nil {
			return nil, err
		}
		if list, ok := owner.(*List); ok {
			if i, ok := key.(Int); ok && 0 < i && i <= Int(len(list.Items)) {
				return list.Items[i-1], nil
			}
		}
		v, err := index(f.thread, owner, key)
		return v, f.fail(x, err)
	}
}

func (c *compiler) field(x *lang.Field) evaluator {
	operand := c.expression(x.X)
	return func(f *frame) (Value, error) {
		owner, err := operand(f)
		if err != nil {
			return nil, err
		}
		v, err := field(f.thread, owner, x.Name)
		return v, f.fail(x, err)
	}
}

// Truth returns v if it is true or false. Nothing else serves as a condition.
func Truth(v Value) (bool, error) {
	b, ok := v.(Bool)
	if !ok {
		hint := ""
		if isNumber(v) {
			hint = "; write n != 0"
		} else if _, err := Len(v); err == nil {
			hint = "; write len(v) > 0"
		}
		return false, fault.New(fault.Type, "a condition must be true or false, not %s%s", Describe(v), hint)
	}
	return bool(b), nil
}
