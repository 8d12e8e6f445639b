package files

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/reals"
	"desc/internal/base/fault"
	"desc/runtime"
)

// maxFields is the size past which an object becomes a map, since a record is searched field by field.
const maxFields = 1000

// ParseJSON returns the value of a JSON text.
func ParseJSON(ctx context.Context, text string) (runtime.Value, error) {
	var whole json.RawMessage
	if e, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), &whole)); ok {
		line := 1 + strings.Count(text[:max(0, e.Offset-1)], "\n")
		return nil, fault.New(fault.Syntax, "line %d of the JSON text: %v", line, e)
	}
	decoder := json.NewDecoder(bytes.NewReader(whole))
	decoder.UseNumber()
	if bytes.IndexByte(whole, '{') >= 0 { // only tokens keep the order of the keys
		return nextJSON(ctx, decoder)
	}
	var decoded any
	if err := decoder.Decode(&decoded); err != nil {
		return nil, err
	}
	return plainJSON(ctx, decoded)
}

func nextJSON(ctx context.Context, decoder *json.Decoder) (runtime.Value, error) {
	token, err := decoder.Token()
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	opening, ok := token.(json.Delim)
	if !ok {
		return plainJSON(ctx, token)
	}
	list := runtime.NewList()
	for decoder.More() {
		v, err := nextJSON(ctx, decoder)
		if err = cmp.Or(err, list.Append(v)); err != nil {
			return nil, err
		}
	}
	if _, err := decoder.Token(); err != nil || opening == '[' {
		return list, err
	}
	return jsonObject(list.Items)
}

// plainJSON converts what the decoder gives for anything but an object.
func plainJSON(ctx context.Context, decoded any) (runtime.Value, error) {
	switch v := decoded.(type) {
	case json.Number:
		if n, err := v.Int64(); err == nil {
			return runtime.Int(n), nil
		} else if strings.ContainsAny(v.String(), ".eE") { // it may have been rounded, so it must not pass for exact
			return reals.ParseReal(ctx, v.String(), nil)
		}
		return numberValue(ctx, v.String())
	case []any:
		list := runtime.NewList()
		for _, item := range v {
			value, err := plainJSON(ctx, item)
			if err = cmp.Or(err, list.Append(value)); err != nil {
				return nil, err
			}
		}
		return list, ctx.Err()
	}
	return bind.ValueOf(decoded), nil
}

// jsonObject takes keys and values in turn. It returns a record if the keys are names, and otherwise a map.
func jsonObject(parts []runtime.Value) (runtime.Value, error) {
	table, record := new(runtime.Map), new(runtime.Record)
	for pair := range slices.Chunk(parts, 2) {
		key, before := pair[0].String(), table.Len()
		if err := table.Set(pair[0], pair[1]); err != nil {
			return nil, err
		}
		if table.Len() == before {
			return nil, fault.New(fault.Value, "a JSON object has the key %.60q twice", key)
		}
		if before < maxFields && algebra.CheckSymbol(key) == nil {
			record.Set(key, pair[1])
		}
	}
	if record.Len() == table.Len() {
		return record, nil
	}
	return table, nil
}
