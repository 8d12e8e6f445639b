package files

import (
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

func parseJSON(ctx context.Context, text string) (runtime.Value, error) {
	// Unmarshal checks the whole text and its depth, which reading by tokens does not.
	if e, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage))); ok {
		line := 1 + strings.Count(text[:max(0, e.Offset-1)], "\n")
		return nil, fault.New(fault.Syntax, "line %d of the JSON text: %v", line, e)
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	return nextJSON(ctx, decoder)
}

func nextJSON(ctx context.Context, decoder *json.Decoder) (runtime.Value, error) {
	token, err := decoder.Token()
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case json.Number:
		if strings.ContainsAny(token.String(), ".eE") { // it may have been rounded, so it must not pass for exact
			return reals.ParseReal(ctx, token.String(), nil)
		}
		return numberValue(ctx, token.String())
	case json.Delim:
		list := runtime.NewList()
		for decoder.More() {
			v, err := nextJSON(ctx, decoder)
			if err = cmp.Or(err, list.Append(v)); err != nil {
				return nil, err
			}
		}
		if _, err := decoder.Token(); err != nil || token == '[' {
			return list, err
		}
		return jsonObject(list.Items)
	}
	return bind.ValueOf(token), nil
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
