package bind

import (
	"context"
	"errors"

	"desc/internal/base/seq"
	"desc/runtime"
)

// Attrs is the table of fields and methods of the script value T, for runtime.HasTable.
type Attrs[T any] []attribute[T]

type attribute[T any] struct {
	fieldHelp
	Read func(context.Context, T) (runtime.Value, error)
}

// TypeHelp describes a type for the reference.
type TypeHelp struct {
	Name, Help string
	Fields     []fieldHelp
}

// fieldHelp describes a field; the sig of a method has its parameters.
type fieldHelp struct{ Name, Sig, Help string }

// Attr declares a field that is cheap and cannot fail.
func Attr[T, R any](name, help string, read func(T) R) attribute[T] {
	return CostlyAttr(name, help, func(_ context.Context, owner T) (R, error) { return read(owner), nil })
}

// CostlyAttr declares a field that may take long or fail. Keeping its result is up to read.
func CostlyAttr[T, R any](name, help string, read func(context.Context, T) (R, error)) attribute[T] {
	return attribute[T]{fieldHelp{name, name, help}, func(ctx context.Context, owner T) (runtime.Value, error) {
		result, err := read(ctx, owner)
		if err != nil {
			return nil, err
		}
		return ValueOf(result), nil
	}}
}

// MethodAttr declares a method. sig leaves out the owner, which run takes as its first parameter.
func MethodAttr[T runtime.Value](sig, help string, run Implementation) attribute[T] {
	b := Builtin{Sig: sig, Run: Implementation{arity: run.arity - 1}}
	unbound := NewForm(b)
	return attribute[T]{fieldHelp{b.Name(), sig, help}, func(_ context.Context, owner T) (runtime.Value, error) {
		bound := *unbound
		bound.Run.call = func(ctx context.Context, args []runtime.Value) (runtime.Value, error) {
			v, err := run.call(ctx, append([]runtime.Value{owner}, args...))
			if m, ok := errors.AsType[*Misfit](err); ok {
				m.Index--
			}
			return v, err
		}
		return &Overloaded{b.Name(), []*Form{&bound}}, nil
	}}
}

// Of returns the fields of one value.
func (table Attrs[T]) Of(owner T) runtime.Fields { return fields[T]{table, owner} }

type fields[T any] struct {
	table Attrs[T]
	owner T
}

func (f fields[T]) Field(ctx context.Context, name string) (runtime.Value, error) {
	for _, a := range f.table {
		if a.Name == name {
			return a.Read(ctx, f.owner)
		}
	}
	return nil, nil
}

func (f fields[T]) FieldNames() []string {
	return seq.Map(f.table, func(a attribute[T]) string { return a.Name })
}

// Describe returns the type's entry for subject.types.
func (table Attrs[T]) Describe(name, help string) TypeHelp {
	t := TypeHelp{Name: name, Help: help}
	for _, a := range table {
		t.Fields = append(t.Fields, a.fieldHelp)
	}
	return t
}
