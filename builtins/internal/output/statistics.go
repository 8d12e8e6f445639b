package output

import (
	"context"
	"strings"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/files"
	"desc/builtins/internal/reals"
	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/plot"
	"desc/runtime"
)

func Statistics() bind.Subject {
	return bind.Subject{Title: "Tables and pictures of data", Builtins: []bind.Builtin{{
		Sig: "latex_table(rows, columns = nil)",
		Help: "A tabular environment for records, maps or lists, with the columns of write_csv. " +
			"Mathematics is typeset, and a string stays text.",
		Example: `print(latex_table([{n: 5, x: -25/4, note: "5%"}]))`,
		Output:  "\\begin{tabular}{rrl}\nn & x & note \\\\\n\\hline\n$5$ & $-\\frac{25}{4}$ & 5\\% \\\\\n\\end{tabular}",
		Run:     bind.Fn2(latexTable),
	}, {
		Sig: "histogram(path, values, bins = 0, title = nil, x = nil)",
		Help: "Writes an SVG histogram of rationals or reals. By default it chooses the number of bins, " +
			"and gives each small integer its own. x names the axis.",
		Example: `histogram("h.svg", [0, 1, 1, 2]); "4 values" in read_text("h.svg")`, Output: "true",
		Run: bind.Fn5(histogram),
	}, {
		Sig: "scatter(path, points, title = nil, x = nil, y = nil)", Help: "Writes an SVG picture of pairs [x, y]. x and y name the axes.",
		Example: `scatter("s.svg", [[n, log(n)] for n in 1..9], y: "log n"); "log n" in read_text("s.svg")`, Output: "true",
		Run: bind.Fn5(scatter),
	}, {
		Sig: "histogram(values, bins = 0, title = nil, x = nil)", Help: "In a notebook, shows the histogram without writing a file.",
		Example: `try { histogram([1, 2]) } catch e { print(e.kind) }`, Output: "value",
		Run: bind.Fn4(func(ctx context.Context, values []runtime.Value, bins int, title, x string) (runtime.Value, error) {
			return histogram(ctx, "", values, bins, title, x)
		}),
	}, {
		Sig: "scatter(points, title = nil, x = nil, y = nil)", Help: "The same for pairs.",
		Example: `try { scatter([[1, 2]]) } catch e { print(e.kind) }`, Output: "value",
		Run: bind.Fn4(func(ctx context.Context, points [][]runtime.Value, title, x, y string) (runtime.Value, error) {
			return scatter(ctx, "", points, title, x, y)
		}),
	}}}
}

func latexCell(ctx context.Context, v runtime.Value) (string, error) {
	if _, isText := v.(runtime.Str); !isText {
		if formula, err := show.LaTeX(ctx, v); !fault.Is(err, fault.Type) {
			return "$" + formula + "$", err
		}
	}
	text, err := files.CellText(ctx, v)
	return textCell(text), err
}

// textCell also guards a bracket or a star at the start, which the \\ before it would take for its own.
func textCell(text string) string {
	if strings.IndexAny(strings.TrimSpace(text), "[*") == 0 {
		return "{}" + show.Words(text)
	}
	return show.Words(text)
}

func latexTable(ctx context.Context, rows []runtime.Value, columns []string) (string, error) {
	columns, cells, err := files.Tabulate(ctx, rows, columns, latexCell)
	if err != nil {
		return "", err
	}
	alignment := []byte(strings.Repeat("l", len(columns)))
	for _, row := range cells {
		for j, cell := range row {
			if j == len(alignment) {
				alignment = append(alignment, 'l')
			}
			if strings.HasPrefix(cell, "$") {
				alignment[j] = 'r'
			}
		}
	}
	if len(alignment) == 0 {
		return "", fault.New(fault.Value, "a table needs at least one column")
	}
	line := func(row []string) string { return strings.Join(row, " & ") + " \\\\\n" }
	text := `\begin{tabular}{` + string(alignment) + "}\n"
	if len(columns) > 0 {
		text += line(seq.Map(columns, textCell)) + "\\hline\n"
	}
	return text + strings.Join(seq.Map(cells, line), "") + `\end{tabular}`, nil
}

// coordinates reads at least one rational or real number.
func coordinates(values []runtime.Value) (numbers []nf.Elem, err error) {
	const maxBits = 4096
	if len(values) == 0 {
		return nil, fault.New(fault.Value, "there is nothing to draw")
	}
	for i, v := range values {
		q, ok := runtime.AsRat(v)
		if r, isReal := v.(reals.RealValue); isReal {
			if q, err = r.Centre(); err != nil {
				return nil, err
			}
		} else if !ok {
			return nil, fault.New(fault.Type, "item %d has %s where a rational or a real number is needed", i+1, runtime.Describe(v))
		}
		if size := q.Num().BitLen() - q.Denom().BitLen(); max(size, -size) > maxBits {
			return nil, fault.New(fault.Limit, "item %d is too large or too small to draw; take its log", i+1)
		}
		numbers = append(numbers, nf.Rat(q))
	}
	return numbers, nil
}

func histogram(ctx context.Context, path string, values []runtime.Value, bins int, title, x string) (runtime.Value, error) {
	if bins < 0 || bins > plot.MaxBins {
		return nil, fault.New(fault.Value, "a histogram has from 1 to %d bins, not %d", plot.MaxBins, bins)
	}
	numbers, err := coordinates(values)
	if err != nil {
		return nil, err
	}
	return saveSVG(ctx, path, plot.Histogram(numbers, bins, plot.Captions{Title: title, X: x, Y: "count"}))
}

func scatter(ctx context.Context, path string, points [][]runtime.Value, title, x, y string) (_ runtime.Value, err error) {
	var axes [2][]nf.Elem
	for i, point := range points {
		if len(point) != len(axes) {
			return nil, fault.New(fault.Value, "item %d has %d coordinates, not 2", i+1, len(point))
		}
	}
	for k := range axes {
		if axes[k], err = coordinates(seq.Map(points, func(point []runtime.Value) runtime.Value { return point[k] })); err != nil {
			return nil, err
		}
	}
	return saveSVG(ctx, path, plot.Scatter(axes[0], axes[1], plot.Captions{Title: title, X: x, Y: y}))
}
