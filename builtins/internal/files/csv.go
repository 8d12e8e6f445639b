package files

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/core"
	"desc/builtins/internal/curves"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/base/table"
	"desc/internal/base/textfile"
	"desc/runtime"
)

func tableBuiltins() []bind.Builtin {
	return []bind.Builtin{{
		Sig: "read_csv(path, header = true, numbers = true, delimiter = nil)",
		Help: "The rows of a table, as records if the header consists of names, otherwise as maps, and without a header as lists. " +
			"Integers and fractions become numbers unless numbers is false, an empty cell is nil, and any other is a string.",
		Example: `write_text("a.csv", "name;n\n11a1;3/4\nE;\n"); read_csv("a.csv")`, Output: `[{name: "11a1", n: 3/4}, {name: "E", n: nil}]`,
		Run: bind.Fn4(readCSV),
	}, {
		Sig: "write_csv(path, rows, columns = nil)",
		Help: "Writes records, maps or lists as a table with commas. The header is columns, or else all the keys. " +
			"A cell that a spreadsheet would take for a formula gets an apostrophe in front, which read_csv takes off.",
		Example: `write_csv("a.csv", [{n: 5, P: [-4, 6]}, {n: -1, note: "=none"}]); print(read_text("a.csv"))`, Output: "n,P,note\n5,\"[-4, 6]\",\n-1,,'=none",
		Run: bind.Fn3(writeCSV),
	}, {
		Sig:     "parse_points(E, text, over = nil)",
		Help:    "The points of E in a text, in any form that desc rank --points takes or json writes. Their coordinates may lie in the larger field over.",
		Example: `parse_points(curve([0, 0, 1, -1, 0]), "[(0 : 0 : 1), (2 : -5 : 8)]")`, Output: "[(0, 0), (1/4, -5/8)]",
		Run: bind.Fn3(curves.ParsePoints),
	}}
}

func readCSV(ctx context.Context, path string, header, numbers bool, delimiter string) (rows []runtime.Value, err error) {
	if len(delimiter) > 1 || strings.ContainsAny(delimiter, "\"\n") {
		return nil, fault.New(fault.Value, `a delimiter is one character, such as ";" or "\t", not %.20q`, delimiter)
	}
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	t, err := table.Read(text, (delimiter + "\x00")[0], header)
	if err != nil {
		return nil, fmt.Errorf("%s:%w", path, err)
	}
	for i, name := range t.Names {
		if name == "" {
			t.Names[i] = fmt.Sprintf("column%d", i+1)
		} else if slices.Contains(t.Names[:i], name) {
			return nil, fault.New(fault.Value, "%s has two columns named %.60q; rename one, or pass header: false", path, name)
		}
	}
	isNumber := func(cell string) bool {
		// Only commas between the cells show that the point is the decimal mark.
		mayBeGrouped := (t.Delimiter != ',' || len(t.Rows[0]) == 1) && thousands.MatchString(cell)
		return numbers && exact.MatchString(cell) && !mayBeGrouped
	}
	for _, cells := range t.Rows {
		row, err := csvRow(ctx, t.Names, cells, isNumber)
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// exact matches an integer or a fraction. Digits after a zero are a code, and a decimal may have been rounded,
// unless it is an integer that a float holds, as 5.0 is.
var exact = regexp.MustCompile(`^\s*[-+−]?(?:(?:0|[1-9]\d*)(?:/[1-9]\d*)?|(?:0|[1-9]\d{0,14})\.0+)\s*$`)

// thousands matches what is twelve in some countries and twelve thousand in others.
var thousands = regexp.MustCompile(`^\s*[-+−]?[1-9]\d{0,2}\.000\s*$`)

func csvRow(ctx context.Context, names, cells []string, isNumber func(string) bool) (runtime.Value, error) {
	var parts []runtime.Value // the cells, each after its name if there is a header
	for i, cell := range cells {
		var v runtime.Value = runtime.Str(cell)
		if cell == "" {
			v = runtime.Nil
		} else if isNumber(cell) {
			digits, _, _ := strings.Cut(strings.TrimSpace(cell), ".")
			var err error
			if v, err = numberValue(ctx, strings.NewReplacer("−", "-", "+", "").Replace(digits)); err != nil {
				return nil, err
			}
		}
		if names != nil {
			parts = append(parts, runtime.Str(names[i]))
		}
		parts = append(parts, v)
	}
	if names == nil {
		return runtime.NewList(parts...), ctx.Err()
	} else if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return jsonObject(parts)
}

func writeCSV(ctx context.Context, path string, rows []runtime.Value, columns []string) (runtime.Value, error) {
	columns, cells, err := Tabulate(ctx, rows, columns, CellText)
	if err != nil {
		return nil, err
	}
	if len(columns) > 0 {
		cells = slices.Insert(cells, 0, columns)
	}
	return Save(ctx, textfile.Write, path, strings.Join(seq.Map(cells, table.Row), ""))
}

// Tabulate writes the cells of some records, maps or lists. If no columns are given, they are all the keys.
func Tabulate(ctx context.Context, rows []runtime.Value, columns []string,
	write func(context.Context, runtime.Value) (string, error)) (header []string, cells [][]string, err error) {
	if len(columns) == 0 {
		if columns, err = allKeys(ctx, rows); err != nil {
			return nil, nil, err
		}
	}
	size := 0
	for i, row := range rows {
		values, err := rowValues(ctx, row, columns)
		texts := make([]string, len(values))
		for j := 0; j < len(values) && err == nil; j++ {
			texts[j], err = write(ctx, values[j])
			size += len(texts[j]) + 1
		}
		if err = cmp.Or(err, runtime.CheckText(float64(size))); err != nil {
			return nil, nil, fmt.Errorf("row %d: %w", i+1, err)
		}
		cells = append(cells, texts)
	}
	return columns, cells, nil
}

// allKeys returns the keys of the records and maps among the rows, in the order in which they first occur.
func allKeys(ctx context.Context, rows []runtime.Value) (keys []string, err error) {
	seen := map[string]bool{}
	for _, row := range rows {
		var names []string
		switch row := row.(type) {
		case *runtime.Record:
			names = row.FieldNames()
		case *runtime.Map:
			if err := runtime.Each(ctx, row, func(key runtime.Value) error {
				if _, ok := key.(runtime.Str); !ok {
					return fault.New(fault.Type, "the keys of a row must be strings, not %s", runtime.Describe(key))
				}
				names = append(names, key.String())
				return nil
			}); err != nil {
				return nil, err
			}
		}
		for _, name := range names {
			if !seen[name] {
				keys, seen[name] = append(keys, name), true
			}
		}
	}
	return keys, nil
}

func rowValues(ctx context.Context, row runtime.Value, columns []string) (values []runtime.Value, err error) {
	switch row := row.(type) {
	case *runtime.List:
		if values = row.Items; len(columns) > 0 && len(values) != len(columns) {
			return nil, fault.New(fault.Value, "it has %d cells, but there are %d columns", len(values), len(columns))
		}
	case *runtime.Record, *runtime.Map:
		for _, name := range columns {
			v, err := core.LookUp(ctx, row, runtime.Str(name), runtime.Nil)
			if err != nil {
				return nil, err
			}
			values = append(values, v)
		}
	default:
		return nil, fault.New(fault.Type, "a row is a record, a map or a list, not %s", runtime.Describe(row))
	}
	return values, nil
}

// CellText writes a value as it is inside a list, where a rank interval leaves out its proof.
// A string is written as it is, and nil as nothing.
func CellText(ctx context.Context, v runtime.Value) (string, error) {
	if text, isText := v.(runtime.Str); isText || v == runtime.Nil {
		return string(text), nil
	}
	listed, err := runtime.Text(ctx, runtime.NewList(v))
	if err != nil {
		return "", err
	}
	return listed[1 : len(listed)-1], nil
}
