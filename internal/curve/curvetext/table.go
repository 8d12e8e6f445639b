package curvetext

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"desc/internal/base/fault"
)

// header says where the rows of a table keep their curves.
type header struct {
	delimiter rune
	width     int
	columns   [5]int // of a1, a2, a3, a4, a6; -1 for one that is left out as zero
	whole     int    // the column that holds the whole curve, or -1 if there is one for each coefficient
}

const delimiters = "\t;,| "

var (
	coefficientNames = [5]string{"a1", "a2", "a3", "a4", "a6"}
	// wholeNames is in order of preference: coefficients need no tables.
	wholeNames = []string{"ainvs", "ainvariants", "weierstrasscoefficients", "coefficients", "coeffs", "a1a2a3a4a6",
		"weierstrassequation", "equation", "curve", "cremonalabel", "clabel", "cremona", "label"}
	decoration = regexp.MustCompile(`[^a-z0-9]`)
)

// splitCells cuts a row at the delimiters that are outside quotes and brackets, and unquotes the cells.
func splitCells(row string, delimiter rune) []string {
	var cells []string
	var state nesting
	start := 0
	for i, r := range row + string(delimiter) {
		if state.add(r); r == delimiter && !state.open() || i == len(row) {
			cell := strings.TrimSpace(row[start:i])
			if inside, ok := strings.CutPrefix(strings.TrimPrefix(cell, "="), `"`); ok && strings.HasSuffix(inside, `"`) {
				cell = strings.TrimSpace(strings.ReplaceAll(inside[:len(inside)-1], `""`, `"`))
			}
			if start = i + 1; cell != "" || delimiter != ' ' {
				cells = append(cells, cell)
			}
		}
	}
	return cells
}

// readHeader returns nil unless the row names the columns of a curve.
func readHeader(row string) *header {
	for _, delimiter := range delimiters {
		names := splitCells(row, delimiter)
		for i, name := range names {
			names[i] = decoration.ReplaceAllString(strings.ToLower(newPlain(name, 1).text), "")
		}
		if slices.Equal(names, []string{"a", "b"}) {
			names = coefficientNames[3:]
		}
		h := &header{delimiter: delimiter, width: len(names), whole: -1}
		for i, name := range coefficientNames {
			h.columns[i] = slices.Index(names, name)
		}
		if h.columns[3] >= 0 && h.columns[4] >= 0 {
			return h
		}
		for _, name := range wholeNames {
			// A title in prose may well contain the word "curve".
			if h.whole = slices.Index(names, name); h.whole >= 0 && len(names) > 1 && (delimiter != ' ' || name == "ainvs") {
				return h
			}
		}
	}
	return nil
}

func (h *header) read(row string) (Curve, error) {
	cells := splitCells(row, h.delimiter)
	for len(cells) > h.width && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	// Cells may be missing after the last one needed, but a cell too many may have shifted the others.
	last := h.whole
	if last < 0 {
		last = slices.Max(h.columns[:])
	}
	if len(cells) > h.width || len(cells) <= last || len(cells) < h.width && h.whole < 0 {
		if h.whole < 0 && strings.ContainsAny(row, "[=") {
			return Read(row)
		}
		return Curve{}, fault.New(fault.Syntax, "the row has %d cells, but the header has %d", len(cells), h.width)
	}
	if h.whole >= 0 {
		curve, err := Read(cells[h.whole])
		if err != nil {
			err = fmt.Errorf("cell %d, %w", h.whole+1, err)
		}
		return curve, err
	}
	if i := slices.IndexFunc(cells, summary.MatchString); i >= 0 {
		return Curve{}, fault.New(fault.Value, "the row %q sums up the table, and is not a curve", cells[i])
	}
	var curve Curve
	for i, column := range h.columns {
		curve.Ainvs[i] = new(big.Rat)
		if column >= 0 {
			var err error
			if curve.Ainvs[i], err = readCell(cells[column]); err != nil {
				return Curve{}, fmt.Errorf("%s, %w", coefficientNames[i], err)
			}
		}
	}
	return curve, nil
}

// padded is a long integer after a spreadsheet has kept 15 digits and shown the others as zeros.
var padded = regexp.MustCompile(`^-?[1-9]\d{11,13}[1-9]0{4,}$`)

var (
	summary    = regexp.MustCompile(`(?i)^(?:(?:grand |sub)?totals?|sum|average|mean):?$`)
	accounting = regexp.MustCompile(`^\(\s*\d+\s*\)$`)
)

func readCell(cell string) (*big.Rat, error) {
	p := newParser(strings.TrimPrefix(cell, "'"), 1) // the mark by which a spreadsheet keeps text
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
	return value.Rat(), p.err
}

// listAmongCells finds the one list of five coefficients in a row that has other cells and no header.
func listAmongCells(row string) (Curve, bool) {
	for _, delimiter := range delimiters {
		lists := slices.DeleteFunc(splitCells(row, delimiter), func(cell string) bool { return !tableList.MatchString(cell) })
		if len(lists) == 1 && delimiter != ' ' && !strings.ContainsAny(row, "(=") {
			if curve, err := Read(lists[0]); err == nil {
				return curve, true
			}
		}
	}
	return Curve{}, false
}
