// Package files holds the builtins that read and write files.
package files

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"strings"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/core"
	"desc/builtins/internal/finite"
	"desc/internal/base/fault"
	"desc/internal/base/textfile"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/curve/surface"
	"desc/internal/sweep"
	"desc/runtime"
)

func ReadingAndWriting() bind.Subject {
	return bind.Subject{Title: "Files", Intro: "Paths start from the working directory. See [Output and files](output.md#output-and-files).", Builtins: append([]bind.Builtin{{
		Sig: "write_text(path, text)", Help: "Replaces the contents of a file, or makes it. If that fails, the old contents remain.",
		Example: `write_text("a.txt", "old"); write_text("a.txt", "new"); read_text("a.txt")`, Output: `"new"`,
		Run: bind.Fn2(func(ctx context.Context, path, text string) (runtime.Value, error) {
			return Save(ctx, textfile.Write, path, text)
		}),
	}, {
		Sig: "append_text(path, text)", Help: "Adds text at the end of a file, or makes it. No newline is added.",
		Example: `write_text("a.txt", "1"); append_text("a.txt", "2\n"); read_text("a.txt")`, Output: `"12\n"`,
		Run: bind.Fn2(func(ctx context.Context, path, text string) (runtime.Value, error) {
			return Save(ctx, textfile.Append, path, text)
		}),
	}, {
		Sig: "read_text(path)", Help: `The text of a file in UTF-8 or UTF-16, with "\n" for its line ends.`,
		Example: `write_text("a.txt", "1\r\n2"); read_text("a.txt")`, Output: `"1\n2"`,
		Run: bind.Fn1(func(_ context.Context, path string) (string, error) { return textfile.Read(path) }),
	}, {
		Sig: "exists(path)", Help: "Whether there is a file or a folder with this path.",
		Example: `write_text("a.txt", ""); [exists("a.txt"), exists("none.txt")]`, Output: "[true, false]",
		Run: bind.Fn1(func(_ context.Context, path string) (bool, error) {
			_, err := os.Stat(path)
			if errors.Is(err, fs.ErrNotExist) {
				return false, nil
			}
			return err == nil, fault.File("look for", path, err)
		}),
	}, {
		Sig: "read_lines(path)", Help: "The lines of a file, without their ends.",
		Example: `write_text("a.txt", "1\n\n2\n"); read_lines("a.txt")`, Output: `["1", "", "2"]`,
		Run: bind.Fn1(readLines),
	}, {
		Sig: "read_curves(path)", Help: "The curves of a file, in any form that desc rank --file takes. A bad one is an error that names its line.",
		Example: `write_text("a.csv", "a1,a2,a3,a4,a6\n0,0,1,-1,0\n"); read_curves("a.csv")`, Output: "[y^2 + y = x^3 - x]",
		Run: bind.Fn1(readCurves),
	}, {
		Sig: "read_sweep(path, partial = false)", Help: "The survivors and undecided curves of a sweep, as records. An unfinished sweep or a lone shard is refused unless partial is true.",
		Example: `try { read_sweep("z9.jsonl") } catch e { print(e.kind) }`, Output: "io",
		Run: bind.Fn2(readSweep),
	}, {
		Sig: "parse_json(text)", Help: "The value of a JSON text. Integers are exact, other numbers become reals, and strings stay strings: see number.",
		Example: `parse_json(json({a: [1, 3/4, nil]}))`, Output: `{a: [1, "3/4", nil]}`,
		Run: bind.Fn1(ParseJSON),
	}}, tableBuiltins()...)}
}

func Save(ctx context.Context, write func(path, text string) error, path, text string) (runtime.Value, error) {
	if runtime.ConfigOf(ctx).Parallel {
		return nil, fault.New(fault.Value, "pmap's function cannot write files, since its calls run in no fixed order; return the data and write it afterwards")
	}
	return runtime.Nil, write(path, text)
}

func readLines(_ context.Context, path string) ([]string, error) {
	text, err := textfile.Read(path)
	if err == nil {
		err = runtime.CheckItems(float64(strings.Count(text, "\n")))
	}
	if err != nil || text == "" {
		return nil, err
	}
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n"), nil
}

func readCurves(ctx context.Context, path string) (curves []runtime.Value, err error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	for entry := range (curvetext.Reader{AnyField: true}).Entries(ctx, textfile.StreamOf(text, path)) {
		var e runtime.Value
		if err = entry.Err; err == nil {
			e, err = curveOf(ctx, entry.Curve)
		}
		if err != nil {
			return nil, fault.New(fault.KindOf(err), "%s:%d: %v", path, entry.Line, err)
		}
		if curves = append(curves, e); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return curves, nil
}

func curveOf(ctx context.Context, c curvetext.Curve) (runtime.Value, error) {
	if c.Characteristic != nil {
		e, err := finite.FromText(ctx, c, nil)
		return bind.ValueOf(e), err
	}
	if c.Family != nil {
		e, err := surface.New(c.Family.Parameter, c.Family.Ainvs)
		return bind.ValueOf(e), err
	}
	e, err := ec.FromText(ctx, c)
	return bind.ValueOf(e), err
}

func readSweep(ctx context.Context, path string, partial bool) (records []*runtime.Record, err error) {
	file, err := sweep.Read(path)
	switch {
	case err != nil:
		return nil, err
	case !partial && !file.Done:
		return nil, fault.New(fault.Value, "the sweep in %s is unfinished; resume it, or pass partial: true", path)
	case !partial && file.Shard[1] > 1:
		return nil, fault.New(fault.Value, "%s is one shard of %d; join them with desc merge, or pass partial: true", path, file.Shard[1])
	}
	for _, r := range file.Records {
		record, err := sweepRecord(ctx, r, file.Parameters)
		if err != nil {
			return nil, fault.New(fault.KindOf(err), "%s: at s = %d, t = %d: %v", path, r.S, r.T, err)
		}
		records = append(records, record)
	}
	return records, nil
}

// sweepRecord gives survivors and undecided curves the same fields, and makes numbers of long coefficients.
func sweepRecord(ctx context.Context, r sweep.Record, p sweep.Parameters) (*runtime.Record, error) {
	line, err := ParseJSON(ctx, r.Line)
	if err != nil {
		return nil, err
	}
	record, names := new(runtime.Record), []string{"s", "t", "ainvs", "upper", "steps", "assumes", "undecided"}
	if p.Second != nil {
		names = append(names, "lower", "points", "score", "height", "conductor")
	} else if p.Score != nil {
		names = append(names, "score")
	}
	for _, name := range names {
		v, err := core.LookUp(ctx, line, runtime.Str(name), runtime.Nil)
		if list, ok := v.(*runtime.List); ok && (name == "ainvs" || name == "points") {
			err = readNumbers(ctx, list)
		} else if text, ok := v.(runtime.Str); ok && name == "conductor" {
			v, err = numberValue(ctx, string(text))
		}
		if err != nil {
			return nil, err
		}
		record.Set(name, v)
	}
	return record, nil
}

func numberValue(ctx context.Context, text string) (runtime.Value, error) {
	q, err := core.ReadNumber(ctx, text)
	if err != nil {
		return nil, err
	}
	return bind.ValueOf(q), nil
}

// readNumbers replaces the texts in a list, and in the lists inside it, by their numbers.
func readNumbers(ctx context.Context, list *runtime.List) (err error) {
	for i := 0; i < list.Len() && err == nil; i++ {
		if inner, ok := list.At(i).(*runtime.List); ok {
			err = readNumbers(ctx, inner)
		} else {
			list.Items[i], err = numberValue(ctx, list.At(i).String())
		}
	}
	return err
}
