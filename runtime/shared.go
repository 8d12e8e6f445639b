package runtime

import (
	"slices"

	"desc/internal/base/fault"
)

// sharing marks a list, map, record or variable that the calls of a parallel map can all reach.
// The mark is set before they start and cleared after they end, so reading it needs no lock.
type sharing struct{ shared bool }

func (s *sharing) changeable(noun string) error {
	if s.shared {
		return fault.New(fault.Value, "this %s comes from outside the call of pmap's function, which cannot change it; change a copy, or return the result", noun)
	}
	return nil
}

// Changeable prepares the list for a change to its items, or returns an error if it must not be changed at present.
func (l *List) Changeable() error {
	if l.borrowed && !l.shared {
		l.Items, l.borrowed = slices.Clone(l.Items), false
	}
	return l.changeable("list")
}

func sharedVariable(name string) error {
	return fault.New(fault.Value, "%s is shared by the calls of pmap's function, which cannot assign to it; return the result instead", name)
}

// share marks all that can be reached from the roots, and returns the function that clears those marks.
// It passes over what an enclosing parallel map has marked, which other goroutines are reading.
func share(roots []Value) (release func()) {
	var marked []*sharing
	mark := func(s *sharing) bool {
		if s.shared {
			return false
		}
		s.shared, marked = true, append(marked, s)
		return true
	}
	pending := [][]Value{roots}
	visit := func(values ...Value) { pending = append(pending, values) }
	visitCell := func(c *cell) {
		if mark(&c.sharing) {
			visit(c.value)
		}
	}
	for len(pending) > 0 {
		values := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, v := range values {
			switch v := v.(type) {
			case *List:
				if mark(&v.sharing) {
					visit(v.Items...)
				}
			case *Record:
				if mark(&v.sharing) {
					visit(v.values...)
				}
			case *Map: // its keys are never handed out, only copies of them
				if mark(&v.sharing) {
					for _, e := range v.entries {
						visit(e.value)
					}
				}
			case *function:
				for _, c := range v.free {
					visitCell(c)
				}
				for c := range v.globals {
					visitCell(c)
				}
			case *module:
				for _, c := range v.globals {
					visitCell(c)
				}
			}
		}
	}
	return func() {
		for _, s := range marked {
			s.shared = false
		}
	}
}

// global returns the cell of a module's variable, and notes that the functions being compiled use it.
func (c *compiler) global(name string) *cell {
	global := c.module.cell(name)
	for l := c.function; l.parent != nil; l = l.parent {
		l.globals[global] = true
	}
	return global
}
