package batch

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/base/table"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/rank"
)

// resultColumns follow the columns of the input.
var resultColumns = []string{"ainvs", "lower", "upper", "assumes", "points", "error"}

// equationColumns are for equations that are not in Weierstrass form.
var equationColumns = []string{"soluble", "equation_points"}

// sheet writes a row for each curve. If a curve from a pipe brings new columns, a new header comes first.
type sheet struct {
	columns []string // those of the input
	headed  int      // how many of them the last header had, or -1 before the first
}

func newSheet(all []input) *sheet {
	s := &sheet{headed: -1}
	for _, in := range all {
		s.admit(in)
	}
	return s
}

// admit makes room for the cells of an input, and returns them by the names of our columns.
func (s *sheet) admit(in input) map[string]string {
	given := in.Cells
	if !in.IsRow {
		given = append([]curvetext.Cell{{Name: "input", Text: in.Input}}, given...)
	}
	has := func(key string) bool {
		return slices.ContainsFunc(given, func(c curvetext.Cell) bool { return curvetext.ColumnKey(c.Name) == key })
	}
	if in.Field != nil {
		given = withField(given, in.Field)
	}
	for _, name := range equationColumns {
		if in.Model != nil && !has(curvetext.ColumnKey(name)) {
			given = append(slices.Clip(given), curvetext.Cell{Name: name})
		}
	}
	fromUs := !slices.ContainsFunc(resultColumns, func(key string) bool { return !has(key) })
	cells := map[string]string{}
	for _, cell := range given {
		name := cell.Name
		switch key := curvetext.ColumnKey(name); {
		case key == "ainvs" || key == "points":
			name = key
		case slices.Contains(resultColumns, key) && fromUs:
			continue // an earlier answer, which the new one replaces
		case slices.Contains(resultColumns, key):
			name = "input_" + name
		}
		for n, stem := 2, name; ; n++ {
			if _, taken := cells[name]; !taken {
				break
			}
			name = fmt.Sprintf("%s_%d", stem, n)
		}
		if cells[name] = cell.Text; !slices.Contains(s.columns, name) && !slices.Contains(resultColumns, name) {
			s.columns = append(s.columns, name)
		}
	}
	return cells
}

// withField makes the column field name the field of the curve, as reading the table back needs.
func withField(cells []curvetext.Cell, k *nf.Field) []curvetext.Cell {
	cells = slices.Clone(cells)
	for i, cell := range cells {
		if curvetext.ColumnKey(cell.Name) != "field" {
			continue
		} else if r, err := (curvetext.Reader{}).Over(cell.Text); err == nil && r.Field.Equal(k) {
			return cells
		}
		cells[i].Name = "input_" + cell.Name
	}
	text := k.Modulus().Format(k.Name())
	if r, err := (curvetext.Reader{}).Over(text); err != nil || !r.Field.Equal(k) { // a tower, or a generator called z
		text = k.Described()
	}
	return append(cells, curvetext.Cell{Name: "field", Text: text})
}

func (s *sheet) write(_ context.Context, in input, a answer) (text string, err error) {
	cells := s.admit(in)
	if r := a.result; a.failed() {
		cells["error"] = a.err.Error()
		cells["points"] = cmp.Or(cells["points"], list(in.Points, curvetext.Point.String))
	} else if r != nil {
		cells["ainvs"], cells["points"] = r.Curve.Coefficients(), list(r.Points, pair)
		cells["lower"], cells["assumes"] = strconv.Itoa(r.Lower()), strings.Join(r.Assumes, " and ")
		if r.Upper != rank.Unknown {
			cells["upper"] = strconv.Itoa(r.Upper)
		}
	}
	if r := a.report; r != nil {
		cells["equation_points"] = list(r.Points, func(p []nf.Elem) string { return list(p, nf.Elem.String) })
		if soluble, known := r.IsSoluble(); known {
			cells["soluble"] = strconv.FormatBool(soluble)
		}
	}
	columns := slices.Concat(s.columns, resultColumns)
	if s.headed != len(s.columns) {
		text, s.headed = table.Row(columns), len(s.columns)
	}
	return text + table.Row(seq.Map(columns, func(name string) string { return cells[name] })), nil
}

func pair(p ec.Point) string { return "[" + p.X.String() + ", " + p.Y.String() + "]" }

// list writes a list as GP, Sage and Magma read it, or nothing if it is empty.
func list[T any](items []T, write func(T) string) string {
	if len(items) == 0 {
		return ""
	}
	return "[" + strings.Join(seq.Map(items, write), ", ") + "]"
}
