// Package runtime evaluates desc scripts. It defines Value, the optional interfaces by which a value
// takes part in the syntax, and the values that the syntax itself can write down.
// It knows no mathematics beyond the rational numbers.
package runtime

import (
	"context"
	"strings"
)

// Value is anything that a script can hold. A Value is never a nil interface: see Nil.
type Value interface {
	// Type is the noun that messages and type(v) use, such as "integer" or "number field".
	Type() string
	// String is what print shows.
	String() string
}

// Fields answers v.name. A method is a field that holds a Callable.
type Fields interface {
	// Field returns nil, nil if there is no such field.
	Field(ctx context.Context, name string) (Value, error)
	// FieldNames serves completion and suggestions, so it must be cheap.
	FieldNames() []string
}

// HasFields is a value that answers for its own fields.
type HasFields interface {
	Value
	Fields
}

// HasTable is a value whose fields come from a table, which serves its whole type.
type HasTable interface {
	Value
	Fields() Fields
}

// FieldsOf returns the fields of a value, and whether it has any.
func FieldsOf(v Value) (Fields, bool) {
	switch v := v.(type) {
	case HasFields:
		return v, true
	case HasTable:
		return v.Fields(), true
	}
	return nil, false
}

// Op is an arithmetic operator.
type Op string

// The arithmetic operators.
const (
	Add      Op = "+"
	Sub      Op = "-"
	Mul      Op = "*"
	Div      Op = "/"
	FloorDiv Op = "//"
	Mod      Op = "%"
	Pow      Op = "^"
)

// HasBinary is a value that takes part in arithmetic.
type HasBinary interface {
	Value
	// Binary computes left op right, where the receiver is one of the two. It returns nil, nil to
	// decline. The left operand is asked first, then the right.
	Binary(ctx context.Context, op Op, left, right Value) (Value, error)
}

// Negatable is a value that answers -v, and so +v.
type Negatable interface {
	Value
	Negate(ctx context.Context) (Value, error)
}

// Equatable is a value with its own ==. Two values are equal if either says so. Two values of a type that is not
// Equatable are equal if they are the same Go value. Otherwise, if they have fields, == is an error.
type Equatable interface {
	Value
	Equal(ctx context.Context, other Value) (bool, error)
}

// Ordered is a value that answers < and its kin, from either side, and can be sorted.
type Ordered interface {
	Value
	// Compare returns the sign of receiver - other; ok is false if the two have no order.
	Compare(ctx context.Context, other Value) (sign int, ok bool, err error)
}

// Bounded is an Ordered value that stands for a number between two bounds. A comparison such as v >= 1 has an
// answer if it has the same one at both, even when Compare cannot give the sign.
type Bounded interface {
	Ordered
	// Bounds returns the least and the greatest possibility. The second is Nil if there is none.
	Bounds() (lower, upper Value)
}

// HasBrief is a value with a long text, and a short one for where it stands in a list, a record or a map.
type HasBrief interface {
	Value
	Brief() string
}

// Keyed is an immutable value that can be the key of a map.
type Keyed interface {
	Value
	// Key returns simpler data, such as a string or a list, that is the same exactly for equal values
	// of this type. A value that equals a rational number returns that number, and no other does.
	Key() Value
}

// Sized is a value that answers len(v).
type Sized interface {
	Value
	Len() int
}

// Sequence is a value with items in order. It gets v[i], slices, loops and "in" from these methods.
type Sequence interface {
	Sized
	// At returns an item. Unlike a script, it counts from 0, and i is always in range.
	At(i int) Value
}

// OnDemand is a value with items in order that are computed when asked for. It gets v[i] and slices.
type OnDemand interface {
	Sized
	// Item returns an item. It counts from 0, and i is always in range.
	Item(ctx context.Context, i int) (Value, error)
}

// Iterable is a value that a loop can run through, though it may have no positions.
type Iterable interface {
	Value
	// Each calls visit on every item, and returns the first error unchanged.
	Each(ctx context.Context, visit func(Value) error) error
}

// Container is a value with its own "in".
type Container interface {
	Value
	Contains(ctx context.Context, item Value) (bool, error)
}

// Callable is a value that answers v(...).
type Callable interface {
	Value
	Call(ctx context.Context, args Args) (Value, error)
}

// HasSignatures is a Callable that can name its parameters, for completion.
type HasSignatures interface {
	Callable
	Signatures() []Signature
}

// Args are the arguments of a call. The last len(Names) values are the named ones.
type Args struct {
	Values []Value
	Names  []string
}

// Positional returns the arguments that have no name.
func (a Args) Positional() []Value { return a.Values[:len(a.Values)-len(a.Names)] }

// HasJSON is a value that json(v) writes as data. A value with neither this nor a summary is written as its String.
type HasJSON interface {
	Value
	// JSON returns a simpler value, such as a list or a record, to be written in its place.
	JSON(ctx context.Context) (Value, error)
}

// HasSummary is a value with fields that json(v) writes as a record of some of them.
type HasSummary interface {
	Value
	Summary() []string
}

type nilValue struct{}

// Nil is the script's nil.
var Nil Value = nilValue{}

func (nilValue) Type() string   { return "nil" }
func (nilValue) String() string { return "nil" }

// Bool is true or false.
type Bool bool

// Type returns "boolean".
func (Bool) Type() string { return "boolean" }

func (b Bool) String() string {
	if b {
		return "true"
	}
	return "false"
}

// Str is a string. Scripts index it by character.
type Str string

// Type returns "string".
func (Str) Type() string     { return "string" }
func (s Str) String() string { return string(s) }

// Describe returns the type of v with its article, for messages: "an integer", "a curve", "nil".
func Describe(v Value) string {
	switch noun := v.Type(); {
	case v == Nil:
		return noun
	case strings.IndexAny(noun, "aeiou") == 0 && !strings.HasPrefix(noun, "uni"):
		return "an " + noun
	default:
		return "a " + noun
	}
}
