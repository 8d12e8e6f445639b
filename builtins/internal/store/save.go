package store

import (
	"context"
	_ "embed"
	"errors"
	"maps"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/files"
	"desc/builtins/internal/ranks"
	"desc/builtins/internal/reals"
	"desc/builtins/internal/surfaces"
	"desc/internal/base/fault"
	"desc/internal/base/textfile"
	"desc/lang"
	"desc/runtime"
)

// A saved file is one JSON object, with the members format, version and value. A small integer, a string, a truth value,
// nil and a list stand for themselves. Any other value is an object with its type and a list of parts.
const (
	formatName    = "desc value"
	formatVersion = 1
	maxDepth      = 300
)

//go:embed forms.desc
var formsScript string

// helpers give that script what no builtin shows.
var helpers = bind.Subject{Builtins: []bind.Builtin{
	{Sig: "real_parts(r)", Run: bind.Pure1(reals.RealValue.Parts)},
	{Sig: "real_of(re, im, error, bits, digits)", Run: bind.Fn5(reals.FromParts)},
	{Sig: "rank_parts(r)", Run: bind.Pure1(ranks.IntervalParts)},
	{Sig: "rank_of(E, points, upper, assumes, steps, rest)", Run: bind.Fn6(ranks.IntervalOf)},
	{Sig: "function_coeffs(f)", Run: bind.Pure1(surfaces.FunctionCoeffs)},
	{Sig: "field_name(K)", Run: bind.Pure1(func(k algebra.FieldValue) string { return k.K.Name() })},
	{Sig: "get_field(v, name)", Run: bind.Fn2(func(ctx context.Context, v runtime.Value, name string) (runtime.Value, error) {
		fields, _ := runtime.FieldsOf(v)
		return fields.Field(ctx, name)
	})},
}}

// A codec turns values into data for JSON, and back.
type codec struct {
	forms *runtime.Map // from a type to its two functions
	depth int
	count int
}

func newCodec(ctx context.Context) (*codec, error) {
	names := bind.Values([]bind.Subject{helpers})
	maps.Copy(names, runtime.ConfigOf(ctx).Predeclared)
	forms, err := runtime.NewSession(runtime.Config{Predeclared: names}).Run(ctx, &lang.Source{Name: "<save>", Text: formsScript})
	if err != nil {
		return nil, err
	}
	return &codec{forms: forms.(*runtime.Map)}, nil
}

// The positions of the functions in a form.
const takeApart, build = 0, 1

func (c *codec) apply(ctx context.Context, typeName string, function int, args ...runtime.Value) (runtime.Value, error) {
	form, _ := c.forms.Get(runtime.Str(typeName)) // a string is a key
	pair, ok := form.(*runtime.List)
	if !ok {
		return nil, fault.New(fault.Unsupported, "a value of the type %.60q has no saved form; save the fields that you need", typeName)
	}
	v, err := runtime.Call(ctx, pair.Items[function], args...)
	if e, ok := errors.AsType[*runtime.Error](err); ok { // its place is in a script that the user has not seen
		return nil, fault.New(e.Kind, "%s", e.Message)
	}
	return v, err
}

// each converts the items of a list.
func (c *codec) each(ctx context.Context, items []runtime.Value,
	convert func(context.Context, runtime.Value) (runtime.Value, error)) (list *runtime.List, err error) {
	c.depth, c.count = c.depth+1, c.count+len(items)
	defer func() { c.depth-- }()
	if c.depth > maxDepth {
		return nil, fault.New(fault.Limit, "this value contains itself, or is nested more than %d deep", maxDepth)
	}
	list, err = runtime.NewList(slices.Clone(items)...), runtime.CheckItems(float64(c.count))
	for i := 0; i < len(items) && err == nil; i++ {
		list.Items[i], err = convert(ctx, items[i])
	}
	return list, err
}

func (c *codec) encode(ctx context.Context, v runtime.Value) (runtime.Value, error) {
	const exact = 1 << 53
	var parts []runtime.Value
	switch v := v.(type) {
	case runtime.Str, runtime.Bool:
		return v, nil
	case *runtime.List:
		return c.each(ctx, v.Items, c.encode)
	case *runtime.Record:
		for _, name := range v.FieldNames() {
			field, _ := v.Field(ctx, name) // a record's fields cannot fail
			parts = append(parts, runtime.Str(name), field)
		}
	case *runtime.Map:
		keys, _ := runtime.Items(ctx, v) // nor can a map's keys
		for _, key := range keys {
			value, _ := v.Get(key)
			parts = append(parts, key, value)
		}
	default:
		if n, ok := v.(runtime.Int); ok && -exact <= n && n <= exact || v == runtime.Nil {
			return v, nil
		}
		list, err := c.apply(ctx, v.Type(), takeApart, v)
		if err != nil {
			return nil, err
		}
		parts = list.(*runtime.List).Items
	}
	encoded, err := c.each(ctx, parts, c.encode)
	return new(runtime.Record).Set("type", runtime.Str(v.Type())).Set("parts", encoded), err
}

var errDamaged = fault.New(fault.Value, "it holds something that save does not write")

func (c *codec) decode(ctx context.Context, data runtime.Value) (runtime.Value, error) {
	switch data := data.(type) {
	case runtime.Str, runtime.Bool, runtime.Int:
		return data, nil
	case *runtime.List:
		return c.each(ctx, data.Items, c.decode)
	case *runtime.Record:
		typeName, _ := member(ctx, data, "type").(runtime.Str)
		encoded, ok := member(ctx, data, "parts").(*runtime.List)
		if !ok || data.Len() != 2 {
			return nil, errDamaged
		}
		parts, err := c.each(ctx, encoded.Items, c.decode)
		if err != nil {
			return nil, err
		} else if typeName == "record" || typeName == "map" {
			return table(parts.Items, typeName == "record")
		}
		return c.apply(ctx, string(typeName), build, parts.Items...)
	}
	if data != runtime.Nil {
		return nil, errDamaged
	}
	return data, nil
}

func member(ctx context.Context, record *runtime.Record, name string) runtime.Value {
	v, _ := record.Field(ctx, name) // a record's fields cannot fail
	return v
}

// table takes keys and values in turn.
func table(parts []runtime.Value, isRecord bool) (runtime.Value, error) {
	record, entries := new(runtime.Record), new(runtime.Map)
	for pair := range slices.Chunk(parts, 2) {
		name, isName := pair[0].(runtime.Str)
		if len(pair) < 2 || isRecord && !isName {
			return nil, errDamaged
		} else if isRecord {
			record.Set(string(name), pair[1])
		} else if err := entries.Set(pair[0], pair[1]); err != nil {
			return nil, err
		}
	}
	if isRecord {
		return record, nil
	}
	return entries, nil
}

func save(ctx context.Context, path string, v runtime.Value) (runtime.Value, error) {
	c, err := newCodec(ctx)
	if err != nil {
		return nil, err
	}
	data, err := c.encode(ctx, v)
	if err != nil {
		return nil, err
	}
	// It is better to learn now than at the next run that a value cannot be built again.
	c.count = 0
	if _, err := c.decode(ctx, data); err != nil {
		return nil, fault.New(fault.KindOf(err), "this value could not be loaded again: %v", err)
	}
	whole := new(runtime.Record).Set("format", runtime.Str(formatName)).Set("version", runtime.Int(formatVersion))
	text, err := runtime.JSON(ctx, whole.Set("value", data))
	if err != nil {
		return nil, err
	}
	return files.Save(ctx, textfile.Write, path, text+"\n")
}

func load(ctx context.Context, path string) (runtime.Value, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	v, err := loadText(ctx, text)
	if err != nil && ctx.Err() == nil {
		return nil, fault.New(fault.KindOf(err), "cannot load %s: %v", path, err)
	}
	return v, err
}

func loadText(ctx context.Context, text string) (runtime.Value, error) {
	data, err := files.ParseJSON(ctx, text)
	if err != nil {
		return nil, err
	}
	whole, ok := data.(*runtime.Record)
	if !ok || member(ctx, whole, "format") != runtime.Str(formatName) {
		return nil, fault.New(fault.Value, "save did not write it; for other JSON use parse_json, and for a script use import")
	}
	if version := member(ctx, whole, "version"); version != runtime.Int(formatVersion) {
		return nil, fault.New(fault.Unsupported, "its format has version %v, and this desc reads version %d", version, formatVersion)
	}
	c, err := newCodec(ctx)
	if err != nil {
		return nil, err
	}
	return c.decode(ctx, member(ctx, whole, "value"))
}
