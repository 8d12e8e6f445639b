package runtime

import "desc/lang"

// A test evaluates a condition without boxing its result.
type test func(*frame) (bool, error)

// A relation is a comparison operator.
type relation func(f *frame, x, y Value) (bool, error)

func (c *compiler) truthValue(x lang.Expr) evaluator {
	holds := c.condition(x)
	return func(f *frame) (Value, error) {
		ok, err := holds(f)
		return Bool(ok), err
	}
}

func (c *compiler) condition(x lang.Expr) test {
	switch x := x.(type) {
	case *lang.Comparison:
		return c.comparison(x)
	case *lang.Unary:
		if x.Op == "not" {
			holds := c.condition(x.X)
			return func(f *frame) (bool, error) {
				ok, err := holds(f)
				return !ok, err
			}
		}
	case *lang.Binary:
		if x.Op == "and" || x.Op == "or" {
			left, right, decisive := c.condition(x.X), c.condition(x.Y), x.Op == "or"
			return func(f *frame) (bool, error) {
				if ok, err := left(f); ok == decisive || err != nil {
					return ok, err
				}
				return right(f)
			}
		}
	}
	evaluate := c.expression(x)
	return func(f *frame) (bool, error) {
		v, err := evaluate(f)
		if err != nil {
			return false, err
		}
		ok, err := Truth(v)
		return ok, f.fail(x, err)
	}
}

func (c *compiler) comparison(x *lang.Comparison) test {
	type link struct {
		holds relation
		right evaluator
	}
	first, links := c.expression(x.First), make([]link, len(x.Links))
	for i, l := range x.Links {
		links[i] = link{relationOf(l), c.expression(l.X)}
	}
	return func(f *frame) (bool, error) {
		left, err := first(f)
		if err != nil {
			return false, err
		}
		for _, l := range links {
			right, err := l.right(f)
			if err != nil {
				return false, err
			}
			if ok, err := l.holds(f, left, right); !ok || err != nil {
				return false, err
			}
			left = right
		}
		return true, nil
	}
}

func relationOf(link lang.Link) relation {
	var at lang.Node = link.Pos
	switch op := link.Op; op {
	case "in", "not in":
		wanted := op == "in"
		return func(f *frame, x, y Value) (bool, error) {
			found, err := contains(f.thread, y, x)
			return found == wanted, f.fail(at, err)
		}
	case "==", "!=":
		wanted := op == "=="
		return func(f *frame, x, y Value) (bool, error) {
			if a, ok := x.(Int); ok {
				if b, ok := y.(Int); ok {
					return (a == b) == wanted, nil
				}
			}
			same, err := Equal(f.thread, x, y)
			return same == wanted, f.fail(at, err)
		}
	}
	less, level, greater := link.Op[0] == '<', len(link.Op) == 2, link.Op[0] == '>'
	holds := func(sign int) bool { return less && sign < 0 || level && sign == 0 || greater && sign > 0 }
	return func(f *frame, x, y Value) (bool, error) {
		a, okA := x.(Int)
		b, okB := y.(Int)
		if !okA || !okB {
			sign, err := Compare(f.thread, x, y)
			if err != nil {
				if low, high, ok := signRange(f.thread, x, y); ok && holds(low) == holds(high) {
					return holds(low), nil
				}
				return false, f.fail(at, err)
			}
			return holds(sign), nil
		}
		return less && a < b || level && a == b || greater && a > b, nil
	}
}
