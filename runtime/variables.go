package runtime

import (
	"maps"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/base/spell"
	"desc/lang"
)

// cell holds a variable that outlives a frame: a module's, or one that a closure has captured.
// It is a Value only so that it can sit in a slot. Its value is nil until it is assigned.
type cell struct {
	value Value
	sharing
}

func (*cell) Type() string   { return "cell" }
func (*cell) String() string { return "cell" }

func (c *cell) assign(f *frame, name *lang.Name, value Value) error {
	if c.shared {
		return f.fail(name, sharedVariable(name.Text))
	}
	c.value = value
	return nil
}

// A store assigns to a target.
type store func(f *frame, v Value) error

// cellOf returns the way to the cell of a captured variable from the function being compiled.
func (c *compiler) cellOf(v *variable) func(*frame) *cell {
	if v.owner == c.function {
		return func(f *frame) *cell { return f.slots[v.slot].(*cell) }
	}
	i := slices.Index(c.function.free, v)
	return func(f *frame) *cell { return f.free[i] }
}

func (c *compiler) load(name *lang.Name) evaluator {
	v := c.variables[name]
	unset := c.unset(name, v)
	switch {
	case v == nil:
		global := c.global(name.Text)
		return func(f *frame) (Value, error) {
			if global.value != nil {
				return global.value, nil
			}
			return unset(f)
		}
	case v.captured:
		find := c.cellOf(v)
		return func(f *frame) (Value, error) {
			if value := find(f).value; value != nil {
				return value, nil
			}
			return unset(f)
		}
	}
	slot := v.slot
	return func(f *frame) (Value, error) {
		if value := f.slots[slot]; value != nil {
			return value, nil
		}
		return unset(f)
	}
}

// unset evaluates a variable that has no value yet. It then still means the builtin of that name,
// so rank = rank(E) works anywhere.
func (c *compiler) unset(name *lang.Name, v *variable) evaluator {
	m, function := c.module, c.function
	predeclared := m.session.config.Predeclared
	builtin := predeclared[name.Text]
	return func(f *frame) (Value, error) {
		hides := v != nil && (v.hides || m.get(name.Text) != nil)
		switch {
		case hides:
			return nil, f.fail(name, fault.New(fault.Name,
				"%[1]s is assigned in this function, so it is local and has no value yet; to use the %[1]s outside, first write outer %[1]s", name.Text))
		case builtin != nil:
			return builtin, nil
		case v != nil:
			return nil, f.fail(name, fault.New(fault.Name, "%s has no value yet", name.Text))
		}
		hint := ForeignHint(name.Text)
		if hint == "" {
			known := slices.AppendSeq(m.FieldNames(), maps.Keys(predeclared))
			hint = spell.Hint(name.Text, append(known, c.localNames(function, name.Text)...))
		}
		return nil, f.fail(name, fault.New(fault.Name, "unknown name %s%s", name.Text, hint))
	}
}

// localNames returns the local variables of a function and of those around it.
func (c *compiler) localNames(function *layout, except string) (names []string) {
	for name, v := range c.variables {
		for l := function; l != nil; l = l.parent {
			if v.owner == l && name.Text != except {
				names = append(names, name.Text)
			}
		}
	}
	return names
}

// target compiles the left side of an assignment. A fresh variable gets a new cell every time,
// so that the closures made in a loop do not share it.
func (c *compiler) target(target lang.Expr, fresh bool) store {
	switch target := target.(type) {
	case *lang.Name:
		return c.storeName(target, fresh)
	case *lang.List:
		return c.unpack(target, fresh)
	}
	p := c.part(target)
	return func(f *frame, v Value) error {
		owner, key, err := p.operands(f)
		if err != nil {
			return err
		}
		return f.fail(target, p.set(owner, key, v))
	}
}

func (c *compiler) storeName(name *lang.Name, fresh bool) store {
	switch v := c.variables[name]; {
	case v == nil:
		global := c.global(name.Text)
		return func(f *frame, value Value) error { return global.assign(f, name, value) }
	case !v.captured:
		slot := v.slot
		return func(f *frame, value Value) error { f.slots[slot] = value; return nil }
	case fresh:
		return func(f *frame, value Value) error { f.slots[v.slot] = &cell{value: value}; return nil }
	default:
		find := c.cellOf(v)
		return func(f *frame, value Value) error { return find(f).assign(f, name, value) }
	}
}

func (c *compiler) unpack(targets *lang.List, fresh bool) store {
	stores := make([]store, len(targets.Items))
	for i, target := range targets.Items {
		stores[i] = c.target(target, fresh)
	}
	return func(f *frame, v Value) error {
		items, err := Items(f.thread, v)
		if fault.Is(err, fault.Type) {
			err = fault.New(fault.Type, "expected a list of %d items to unpack, found %s", len(stores), Describe(v))
		} else if err == nil && len(items) != len(stores) {
			err = fault.New(fault.Value, "expected %d items to unpack, found %d", len(stores), len(items))
		}
		for i := 0; i < len(stores) && err == nil; i++ {
			err = stores[i](f, items[i])
		}
		return f.fail(targets, err)
	}
}

// part is an item or a field as a target. Its operands are evaluated once, even by +=.
type part struct {
	operands func(f *frame) (owner, key Value, err error)
	get      func(f *frame, owner, key Value) (Value, error)
	set      func(owner, key, v Value) error
}

func (c *compiler) part(target lang.Expr) part {
	if target, ok := target.(*lang.Field); ok {
		return part{
			operands: both(c.expression(target.X), constant(Nil)),
			get:      func(f *frame, owner, _ Value) (Value, error) { return field(f.thread, owner, target.Name) },
			set:      func(owner, _, v Value) error { return setField(owner, target.Name, v) },
		}
	}
	item := target.(*lang.Index)
	return part{
		operands: both(c.expression(item.X), c.expression(item.Index)),
		get:      func(f *frame, owner, key Value) (Value, error) { return index(f.thread, owner, key) },
		set:      setIndex,
	}
}
