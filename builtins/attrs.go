package builtins

import (
	"context"
	"errors"

	"desc/runtime"
)

// attrs is the table of fields and methods of the script value T.
// T implements runtime.HasFields by forwarding to get and names.
type attrs[T any] []attribute[T]

type attribute[T any] struct {
	fieldHelp
	read func(context.Context, T) (runtime.Value, error)
}

// typeHelp describes a type for the reference.
type typeHelp struct {
	name, help string
	fields     []fieldHelp
}

// fieldHelp describes a field; the sig of a method has its parameters.
type fieldHelp struct{ name, sig, help string }

// attr declares a field that is cheap and cannot fail.
func attr[T, R any](name, help string, read func(T) R) attribute[T] {
	return costlyAttr(name, help, func(_ context.Context, owner T) (R, error) { return read(owner), nil })
}

// costlyAttr declares a field that may take long or fail. Keeping its result is up to read.
func costlyAttr[T, R any](name, help string, read func(context.Context, T) (R, error)) attribute[T] {
	return attribute[T]{fieldHelp{name, name, help}, func(ctx context.Context, owner T) (runtime.Value, error) {
		result, err := read(ctx, owner)
		if err != nil {
			return nil, err
		}
		return valueOf(result), nil
	}}
}

// methodAttr declares a method. sig leaves out the owner, which run takes as its first parameter.
func methodAttr[T runtime.Value](sig, help string, run implementation) attribute[T] {
	b := builtin{sig: sig, run: implementation{arity: run.arity - 1}}
	unbound := newForm(b)
	return attribute[T]{fieldHelp{b.name(), sig, help}, func(_ context.Context, owner T) (runtime.Value, error) {
		bound := *unbound
		bound.run.call = func(ctx context.Context, args []runtime.Value) (runtime.Value, error) {
			v, err := run.call(ctx, append([]runtime.Value{owner}, args...))
			if m, ok := errors.AsType[*misfit](err); ok {
				m.index--
			}
			return v, err
		}
		return &overloaded{b.name(), []*form{&bound}}, nil
	}}
}

func (table attrs[T]) get(ctx context.Context, owner T, name string) (runtime.Value, error) {
	for _, a := range table {
		if a.name == name {
			return a.read(ctx, owner)
		}
	}
	return nil, nil
}

func (table attrs[T]) names() []string {
	names := make([]string, len(table))
	for i, a := range table {
		names[i] = a.name
	}
	return names
}

// describe returns the type's entry for subject.types.
func (table attrs[T]) describe(name, help string) typeHelp {
	t := typeHelp{name: name, help: help}
	for _, a := range table {
		t.fields = append(t.fields, a.fieldHelp)
	}
	return t
}
