package runtime

import (
	"context"
	"slices"
)

// Record is a value with named fields, kept in the order in which they were first set.
// The zero Record is empty and ready for use.
type Record struct {
	names  []string
	values []Value
	sharing
}

// Type returns "record".
func (*Record) Type() string     { return "record" }
func (r *Record) String() string { return textOr(r, "{...}") }

// Set gives a field its value, and returns r so that calls can be chained.
func (r *Record) Set(name string, v Value) *Record {
	if i := slices.Index(r.names, name); i >= 0 {
		r.values[i] = v
	} else {
		r.names, r.values = append(slices.Clip(r.names), name), append(r.values, v) // records from one literal share names
	}
	return r
}

func (r *Record) get(name string) Value {
	if i := slices.Index(r.names, name); i >= 0 {
		return r.values[i]
	}
	return nil
}

// Field implements HasFields.
func (r *Record) Field(_ context.Context, name string) (Value, error) { return r.get(name), nil }

// FieldNames implements HasFields.
func (r *Record) FieldNames() []string { return slices.Clone(r.names) }

// Len returns the number of fields.
func (r *Record) Len() int { return len(r.names) }

// Contains reports whether the record has a field of the given name.
func (r *Record) Contains(_ context.Context, name Value) (bool, error) {
	s, ok := name.(Str)
	return ok && r.get(string(s)) != nil, nil
}
