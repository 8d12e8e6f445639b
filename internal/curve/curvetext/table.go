package curvetext

import (
	"fmt"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/base/table"
)

// header says where the rows of a table keep their curves. A column that is absent has the position -1.
type header struct {
	table.Dialect
	names         []string // as written
	columns       [5]int   // of a1, a2, a3, a4, a6; an absent one is zero
	whole         []int    // those that hold the whole curve, best first; nil if there is one for each coefficient
	points, field int
}

var (
	dialects = seq.Map([]byte("\t;,| "), func(delimiter byte) table.Dialect { return table.Dialect{Delimiter: delimiter, Brackets: true} })

	coefficientNames = [5]string{"a1", "a2", "a3", "a4", "a6"}
	// wholeNames is in order of preference: coefficients need no tables.
	wholeNames = []string{"ainvs", "ainvariants", "weierstrasscoefficients", "coefficients", "coeffs", "a1a2a3a4a6",
		"weierstrassequation", "equation", "curve", "cremonalabel", "clabel", "cremona", "label", "input"}
	pointNames = []string{"points", "knownpoints", "independentpoints", "generators", "gens"}
	decoration = newPattern(`[^a-z0-9]`)
)

// ColumnKey reduces the name of a column to what counts in recognising it: A_4 is a4.
func ColumnKey(name string) string {
	return decoration.ReplaceAllString(strings.ToLower(newPlain(name, 1).text), "")
}

func splitCells(row string, d table.Dialect) []string {
	cells, _ := d.Split(row)
	return seq.Map(cells, strings.TrimSpace)
}

// positions returns those of the wanted names that are present, in the order of wanted.
func positions(keys, wanted []string) (found []int) {
	for _, name := range wanted {
		if i := slices.Index(keys, name); i >= 0 {
			found = append(found, i)
		}
	}
	return found
}

// readHeader returns nil unless the row names the columns of a curve.
func readHeader(row string) *header {
	for _, d := range dialects {
		h := &header{Dialect: d, names: splitCells(row, d)}
		keys := seq.Map(h.names, ColumnKey)
		if slices.Equal(keys, []string{"a", "b"}) {
			keys = coefficientNames[3:]
		}
		h.points, h.field = append(positions(keys, pointNames), -1)[0], slices.Index(keys, "field")
		for i, name := range coefficientNames {
			h.columns[i] = slices.Index(keys, name)
		}
		if h.columns[3] >= 0 && h.columns[4] >= 0 {
			return h
		}
		// A title in prose may well contain the word "curve".
		if h.whole = positions(keys, wholeNames); h.whole != nil && len(keys) > 1 && (d.Delimiter != ' ' || slices.Contains(keys, "ainvs")) {
			return h
		}
	}
	return nil
}

// read fills in an entry from a row.
func (h *header) read(r Reader, row string, e *Entry) {
	cells, width := splitCells(row, h.Dialect), len(h.names)
	for len(cells) > width && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	// Cells may be missing after the last one needed, but a cell too many may have shifted the others.
	needed := width
	if h.whole != nil {
		needed = h.whole[0] + 1
	} else if h.points == width-1 {
		needed--
	}
	if len(cells) > width || len(cells) < needed {
		if h.whole == nil && strings.ContainsAny(row, "[=") {
			if e.Curve, e.Err = r.Read(row); e.Err == nil || h.points < 0 {
				return
			}
		}
		e.Err = fault.New(fault.Syntax, "the row has %d cells, but the header has %d", len(cells), width)
		return
	}
	cells, e.IsRow = append(cells, make([]string, width-len(cells))...), true
	for i, name := range h.names {
		e.Cells = append(e.Cells, Cell{name, cells[i]})
	}
	if h.field >= 0 {
		if r, e.Err = r.ownField(cells[h.field]); e.Err != nil {
			return
		}
	}
	if e.Curve, e.Err = h.curve(r, cells); e.Err == nil && h.points >= 0 {
		r.addPoints(e, cells[h.points])
	}
}

func (h *header) curve(r Reader, cells []string) (curve Curve, err error) {
	if h.whole != nil {
		column := h.whole[max(0, slices.IndexFunc(h.whole, func(i int) bool { return cells[i] != "" }))]
		if curve, err = r.Read(cells[column]); err != nil {
			err = fmt.Errorf("cell %d, %w", column+1, err)
		}
		return curve, err
	}
	if r.Parameter != "" {
		return Curve{}, fault.New(fault.Unsupported, "over a function field, the coefficients must be in one column ainvs")
	}
	if i := slices.IndexFunc(cells, summary.MatchString); i >= 0 {
		return Curve{}, fault.New(fault.Value, "the row %q sums up the table, and is not a curve", cells[i])
	}
	curve = r.curveOver()
	for i, column := range h.columns {
		if curve.Ainvs[i] = nf.Int(0); column >= 0 {
			if curve.Ainvs[i], err = r.cell(cells[column]); err != nil {
				return Curve{}, fmt.Errorf("%s, %w", coefficientNames[i], err)
			}
		}
	}
	return curve, nil
}

// padded is a long integer after a spreadsheet has kept 15 digits and shown the others as zeros.
var padded = newPattern(`^-?[1-9]\d{11,13}[1-9]0{4,}$`)

var (
	summary    = newPattern(`(?i)^(?:(?:grand |sub)?totals?|sum|average|mean):?$`)
	accounting = newPattern(`^\(\s*\d+\s*\)$`)
)

func (r Reader) cell(cell string) (nf.Elem, error) {
	p := r.parser(strings.TrimPrefix(cell, "'"), 1) // the mark by which a spreadsheet keeps text
	p.inList = true
	if padded.MatchString(p.source) && len(strings.TrimPrefix(p.source, "-")) > exactDigits+2 {
		p.fail(0, fault.Value, "%.40s looks like a number that a spreadsheet rounded to 15 digits; if it is exact, write it as a product with 10^n", cell)
	}
	if accounting.MatchString(p.source) {
		p.fail(0, fault.Value, "%.40s may be a spreadsheet's way to write a negative number; write it without brackets", cell)
	}
	value := p.entry()
	if p.peek() != 0 {
		p.expected("the end of the number")
	}
	return value, p.err
}

// listAmongCells finds the one list of five coefficients in a row that has other cells and no header.
func (r Reader) listAmongCells(row string) (Curve, bool) {
	for _, d := range dialects {
		lists := slices.DeleteFunc(splitCells(row, d), func(cell string) bool { return !tableList.MatchString(cell) })
		// Where every cell is a list, the shorter ones may be curves too.
		named := slices.ContainsFunc(splitCells(row, d), func(cell string) bool { return cell != "" && cell[0] != '[' })
		if len(lists) == 1 && named && d.Delimiter != ' ' && !strings.ContainsAny(row, "(=") {
			if curve, err := r.Read(lists[0]); err == nil {
				return curve, true
			}
		}
	}
	return Curve{}, false
}
