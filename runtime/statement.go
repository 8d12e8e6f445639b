package runtime

import (
	"errors"
	"fmt"

	"desc/internal/base/fault"
	"desc/lang"
)

// flow says where control goes after a statement.
type flow int

const (
	flowOn flow = iota
	flowContinue
	flowBreak
	flowReturn // with the value in frame.result
)

// An executor runs a statement. Its errors are of type *Error.
type executor func(*frame) (flow, error)

// block compiles statements. If it is the tail of a function or script, then an expression that it
// ends on is the result.
func (c *compiler) block(body []lang.Stmt, tail bool) executor {
	steps := make([]executor, len(body))
	for i, s := range body {
		steps[i] = c.statement(s, tail && i == len(body)-1)
	}
	if len(steps) == 1 {
		return steps[0]
	}
	return func(f *frame) (flow, error) {
		for _, step := range steps {
			if next, err := step(f); next != flowOn || err != nil {
				return next, err
			}
		}
		return flowOn, nil
	}
}

func jump(to flow) executor { return func(*frame) (flow, error) { return to, nil } }

func returning(result evaluator) executor {
	return func(f *frame) (next flow, err error) {
		f.result, err = result(f)
		return flowReturn, err
	}
}

func (c *compiler) statement(s lang.Stmt, tail bool) executor {
	switch s := s.(type) {
	case *lang.ExprStmt:
		evaluate := c.expression(s.X)
		if tail {
			return returning(evaluate)
		}
		return func(f *frame) (flow, error) {
			_, err := evaluate(f)
			return flowOn, err
		}
	case *lang.Assign:
		return c.assign(s)
	case *lang.If:
		return c.ifStatement(s, tail)
	case *lang.While:
		return c.while(s)
	case *lang.For:
		return c.forLoop(s)
	case *lang.Jump:
		if s.Keyword == "break" {
			return jump(flowBreak)
		}
		return jump(flowContinue)
	case *lang.Return:
		if s.X == nil {
			return returning(constant(Nil))
		}
		return returning(c.expression(s.X))
	case *lang.Try:
		return c.try(s, tail)
	case *lang.Assert:
		return c.assert(s)
	case *lang.Import:
		return c.importStatement(s)
	case *lang.Outer:
		return jump(flowOn)
	}
	panic(fmt.Sprintf("unknown statement %T", s))
}

func (c *compiler) assign(s *lang.Assign) executor {
	value := c.expression(s.Value)
	if s.Op != "" {
		name, ok := s.Target.(*lang.Name)
		if !ok {
			return c.updatePart(s, value)
		}
		value = arithmeticOf(s, Op(s.Op), c.load(name), value)
	}
	set := c.target(s.Target, false)
	return func(f *frame) (flow, error) {
		v, err := value(f)
		if err != nil {
			return flowOn, err
		}
		return flowOn, set(f, v)
	}
}

func (c *compiler) updatePart(s *lang.Assign, change evaluator) executor {
	p := c.part(s.Target)
	return func(f *frame) (flow, error) {
		owner, key, err := p.operands(f)
		if err != nil {
			return flowOn, err
		}
		old, err := p.get(f, owner, key)
		if err != nil {
			return flowOn, f.fail(s.Target, err)
		}
		v, err := change(f)
		if err == nil {
			v, err = Binary(f.thread, Op(s.Op), old, v)
		}
		if err == nil {
			err = p.set(owner, key, v)
		}
		return flowOn, f.fail(s, err)
	}
}

func (c *compiler) ifStatement(s *lang.If, tail bool) executor {
	type branch struct {
		holds test
		body  executor
	}
	var branches []branch
	for _, b := range s.Branches {
		branches = append(branches, branch{c.condition(b.Cond), c.block(b.Body, tail)})
	}
	if s.Else != nil {
		branches = append(branches, branch{func(*frame) (bool, error) { return true, nil }, c.block(s.Else, tail)})
	}
	return func(f *frame) (flow, error) {
		for _, b := range branches {
			if ok, err := b.holds(f); err != nil {
				return flowOn, err
			} else if ok {
				return b.body(f)
			}
		}
		return flowOn, nil
	}
}

// afterLoop returns the flow out of a loop whose body last gave next.
func afterLoop(next flow) flow {
	if next == flowReturn {
		return flowReturn
	}
	return flowOn
}

func (c *compiler) while(s *lang.While) executor {
	holds, body := c.condition(s.Cond), c.block(s.Body, false)
	return func(f *frame) (flow, error) {
		for {
			if err := f.thread.Err(); err != nil {
				return flowOn, f.fail(s, err)
			}
			if ok, err := holds(f); !ok || err != nil {
				return flowOn, err
			}
			if next, err := body(f); next >= flowBreak || err != nil {
				return afterLoop(next), err
			}
		}
	}
}

func (c *compiler) forLoop(s *lang.For) executor {
	source, bind, body := c.expression(s.X), c.target(s.Target, true), c.block(s.Body, false)
	return func(f *frame) (flow, error) {
		items, err := source(f)
		if err != nil {
			return flowOn, err
		}
		var next flow
		err = Each(f.thread, items, func(item Value) (err error) {
			if err = bind(f, item); err != nil {
				return err
			}
			if next, err = body(f); next >= flowBreak && err == nil {
				return errStop
			}
			return err
		})
		if errors.Is(err, errStop) {
			return afterLoop(next), nil
		}
		return flowOn, f.fail(s.X, err)
	}
}

func (c *compiler) try(s *lang.Try, tail bool) executor {
	body, handler := c.block(s.Body, tail), c.block(s.Handler, tail)
	bind := store(func(*frame, Value) error { return nil })
	if s.Name != nil {
		bind = c.storeName(s.Name, true)
	}
	return func(f *frame) (flow, error) {
		next, err := body(f)
		if err == nil || f.thread.Err() != nil || fault.Is(err, fault.Interrupt) {
			return next, err // a script must not be able to outlast Ctrl-C, exit or a limit on the whole run
		}
		if err := bind(f, locate(f.thread, s.Pos, err)); err != nil {
			return flowOn, err
		}
		return handler(f)
	}
}

func (c *compiler) assert(s *lang.Assert) executor {
	check := c.assertion(s.Cond)
	var message evaluator
	if s.Message != nil {
		message = c.expression(s.Message)
	}
	return func(f *frame) (flow, error) {
		failure, err := check(f)
		if failure == "" || err != nil {
			return flowOn, err
		}
		if message != nil {
			v, err := message(f)
			if err != nil {
				return flowOn, err
			}
			failure = "assertion failed: " + v.String()
		}
		return flowOn, f.fail(s, fault.New(fault.Assertion, "%s", failure))
	}
}

// assertion compiles a check that returns "" if cond holds. A failed comparison shows both its sides.
func (c *compiler) assertion(cond lang.Expr) func(*frame) (string, error) {
	x, ok := cond.(*lang.Comparison)
	if !ok || len(x.Links) > 1 {
		holds := c.condition(cond)
		return func(f *frame) (string, error) {
			if ok, err := holds(f); ok || err != nil {
				return "", err
			}
			return "assertion failed", nil
		}
	}
	link := x.Links[0]
	sides, holds := both(c.expression(x.First), c.expression(link.X)), relationOf(link)
	return func(f *frame) (string, error) {
		left, right, err := sides(f)
		if err != nil {
			return "", err
		}
		if ok, err := holds(f, left, right); ok || err != nil {
			return "", err
		}
		return fmt.Sprintf("assertion failed: %s %s %s", brief(left), link.Op, brief(right)), nil
	}
}
