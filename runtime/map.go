package runtime

import (
	"context"
	"slices"
	"strconv"

	"desc/internal/base/fault"
)

// Map takes keys to values, and keeps the order in which the keys were first set.
// A list or record used as a key is copied, so changing it later does not disturb the map.
// The zero Map is empty and ready for use.
type Map struct {
	index   map[string]int // from the encoding of a key to its place in entries
	entries []entry        // with holes where keys were removed
	sharing
}

type entry struct{ key, value Value }

// Type returns "map".
func (*Map) Type() string     { return "map" }
func (m *Map) String() string { return textOr(m, "{...}") }

// Len returns the number of keys.
func (m *Map) Len() int { return len(m.index) }

// Get returns the value at key, or a nil interface if there is none.
func (m *Map) Get(key Value) (Value, error) {
	code, err := encodeKey(nil, key, 0)
	if i, ok := m.index[string(code)]; ok && err == nil {
		return m.entries[i].value, nil
	}
	return nil, err
}

// Set puts a value at key.
func (m *Map) Set(key, v Value) error {
	if err := m.changeable("map"); err != nil {
		return err
	}
	code, err := encodeKey(nil, key, 0)
	if err != nil {
		return err
	}
	if i, ok := m.index[string(code)]; ok {
		m.entries[i].value = v
		return nil
	}
	if err := CheckItems(float64(m.Len() + 1)); err != nil {
		return err
	}
	if m.index == nil {
		m.index = map[string]int{}
	}
	m.index[string(code)] = len(m.entries)
	m.entries = append(m.entries, entry{copyKey(key), v})
	return nil
}

// Delete removes key, if it is there.
func (m *Map) Delete(key Value) error {
	if err := m.changeable("map"); err != nil {
		return err
	}
	code, err := encodeKey(nil, key, 0)
	i, ok := m.index[string(code)]
	if !ok || err != nil {
		return err
	}
	delete(m.index, string(code))
	m.entries[i] = entry{}
	if len(m.entries) > 2*len(m.index) {
		m.compact()
	}
	return nil
}

func (m *Map) compact() {
	moved := make([]int, len(m.entries))
	for i := 1; i < len(moved); i++ {
		if moved[i] = moved[i-1]; m.entries[i-1].key != nil {
			moved[i]++
		}
	}
	index := make(map[string]int, len(m.index))
	for code, i := range m.index {
		index[code] = moved[i]
	}
	m.index, m.entries = index, m.live()
}

// live returns a copy of the entries, without the holes.
func (m *Map) live() []entry {
	return slices.DeleteFunc(slices.Clone(m.entries), func(e entry) bool { return e.key == nil })
}

// Each visits the keys that the map has at the time of the call.
func (m *Map) Each(_ context.Context, visit func(Value) error) error {
	for _, e := range m.live() {
		if err := visit(copyKey(e.key)); err != nil {
			return err
		}
	}
	return nil
}

// Contains reports whether key is in the map.
func (m *Map) Contains(_ context.Context, key Value) (bool, error) {
	v, err := m.Get(key)
	return v != nil, err
}

// encodeKey appends bytes that are the same exactly for equal keys.
func encodeKey(code []byte, key Value, depth int) ([]byte, error) {
	err := checkDataDepth(depth)
	if err == nil {
		err = CheckText(float64(len(code)))
	}
	if err != nil {
		return nil, err
	}
	switch key := key.(type) {
	case Int:
		return append(strconv.AppendInt(code, int64(key), 10), ','), nil
	case *bigInt, *ratio:
		q, _ := AsNumber(key)
		return q.Den().AppendKey(q.Num().AppendKey(append(code, '/'))), nil
	case Bool, nilValue:
		return append(append(code, key.String()...), ','), nil
	case Str:
		return strconv.AppendQuote(code, string(key)), nil
	case *List, *interval:
		items, _ := asList(key)
		code, err = append(code, '['), CheckItems(float64(items.Len()))
		for i := 0; i < items.Len() && err == nil; i++ {
			code, err = encodeKey(code, items.At(i), depth+1)
		}
		return append(code, ']'), err
	case *Record:
		code = append(code, '{')
		for _, name := range slices.Sorted(slices.Values(key.names)) {
			if code, err = encodeKey(strconv.AppendQuote(code, name), key.get(name), depth+1); err != nil {
				return nil, err
			}
		}
		return append(code, '}'), nil
	case Keyed:
		data := key.Key()
		if !isNumber(data) {
			code = append(code, "<"+key.Type()+">"...)
		}
		return encodeKey(code, data, depth+1)
	}
	return nil, fault.New(fault.Type, "%s cannot be the key of a map", Describe(key))
}

// copyKey copies the changeable parts of a key that encodeKey has accepted.
func copyKey(key Value) Value {
	copyAll := func(values []Value) []Value {
		copies := make([]Value, len(values))
		for i, v := range values {
			copies[i] = copyKey(v)
		}
		return copies
	}
	switch key := key.(type) {
	case *List:
		return NewList(copyAll(key.Items)...)
	case *Record:
		return &Record{names: key.names, values: copyAll(key.values)}
	}
	return key
}
