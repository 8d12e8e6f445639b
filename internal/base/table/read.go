package table

import (
	"regexp"
	"slices"
	"strings"

	"desc/internal/base/fault"
)

// Table is a header and rows of the same width.
type Table struct {
	Names []string // nil if there is no header
	Rows  [][]string

	Delimiter byte
}

// row is the text of a row, which may hold line breaks inside quotes, and its cells.
type row struct {
	line  int
	text  string
	cells []string
}

// delimiters is in order of preference. Tabs and semicolons are rarer than commas inside cells.
const delimiters = "\t;,|"

var (
	delimiterNote = regexp.MustCompile(`^"?sep=([ -~\t])"?[,;\t ]*\n`)   // Excel's
	rule          = regexp.MustCompile("^[-:| ]*-{3}[-:| ]*$|^```\\w*$") // a rule or a fence of Markdown
	keptEmpty     = regexp.MustCompile(`^"",*$`)                         // how Row writes a row with nothing in it
)

// Read returns the table in a text that package textfile has decoded. It finds the delimiter if that
// is 0. It passes over empty rows, and over comments and titles above the header. Its errors begin
// with the number of a line.
func Read(text string, delimiter byte, hasHeader bool) (Table, error) {
	if note := delimiterNote.FindStringSubmatch(text); note != nil {
		if text = text[len(note[0])-1:]; delimiter == 0 {
			delimiter = note[1][0]
		}
	}
	lines := strings.Split(text, "\n")
	if delimiter == 0 {
		delimiter = guess(lines[:min(len(lines), 100)])
	}
	rows, err := cut(lines, delimiter)
	if err != nil || len(rows) == 0 {
		return Table{}, err
	}
	t := Table{Delimiter: delimiter}
	width := 0
	if hasHeader {
		rows = rows[titles(rows):]
		t.Names, rows = trimmed(rows[0].cells), rows[1:]
		width = len(t.Names)
	}
	for _, r := range rows {
		if hasHeader && len(trimmed(r.cells)) > width {
			r.cells, _ = Dialect{delimiter, true}.Split(r.text)
		}
		if r.cells = trimmed(r.cells); !hasHeader {
			width = max(width, len(r.cells))
		} else if len(r.cells) > width {
			return Table{}, fault.New(fault.Syntax, "%d: the row has %d cells, but the header has %d; put quotes around a cell that holds %q", r.line, len(r.cells), width, delimiter)
		}
		t.Rows = append(t.Rows, r.cells)
	}
	if float64(width)*float64(len(t.Rows)) > maxCells {
		return Table{}, fault.New(fault.Limit, "1: a table is limited to %d cells", maxCells)
	}
	for i, cells := range t.Rows {
		t.Rows[i] = append(cells, make([]string, width-len(cells))...)
	}
	return t, nil
}

const (
	maxCells    = 1 << 25
	maxRowLines = 1000 // past this many lines, a quote is taken to be unclosed
)

// cut joins lines into rows, and leaves out those with nothing in them.
func cut(lines []string, delimiter byte) (rows []row, err error) {
	for i := 0; i < len(lines); i++ {
		if len(rows) == 0 && strings.HasPrefix(lines[i], "# ") && i+1 < len(lines) && lines[i+1] != "" && !strings.Contains(lines[i], string(delimiter)) {
			continue
		}
		r, open := row{line: i + 1, text: lines[i]}, false
		for r.cells, open = (Dialect{Delimiter: delimiter}).Split(r.text); open; {
			if i++; i == len(lines) || i-r.line > maxRowLines {
				return rows, fault.New(fault.Syntax, "%d: a quote opens a cell here, and is never closed", r.line)
			}
			if r.text += "\n" + lines[i]; strings.Contains(lines[i], `"`) {
				r.cells, open = Dialect{Delimiter: delimiter}.Split(r.text)
			}
		}
		if (len(trimmed(r.cells)) > 0 || keptEmpty.MatchString(r.text)) && !rule.MatchString(r.text) {
			rows = append(rows, r)
		}
	}
	return rows, nil
}

// trimmed leaves out the empty cells at the end.
func trimmed(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// titles counts the rows above the header. They are comments, or have one cell where a later row of
// names has more.
func titles(rows []row) int {
	i := slices.IndexFunc(rows[:min(len(rows), 10)], func(r row) bool {
		return len(trimmed(r.cells)) > 1 && !strings.HasPrefix(r.text, "# ")
	})
	if i <= 0 || slices.ContainsFunc(rows[i].cells, startsAsNumber.MatchString) {
		return 0
	}
	return i
}

var startsAsNumber = regexp.MustCompile(`^[-+[(]*\d`)

// quotedCell matches a cell in quotes after any delimiter. The text may end inside it.
var quotedCell = regexp.MustCompile(`((?m:^)|[` + delimiters + `]) *=?"(?:[^"]|"")*(?:"|$)`)

// guess returns the delimiter that cuts the most rows into equally many cells, and more than one. What is
// in quotes does not count.
func guess(lines []string) byte {
	lines = strings.Split(quotedCell.ReplaceAllString(strings.Join(lines, "\n"), "${1}cell"), "\n")
	best, most := byte(','), 0
	for _, delimiter := range []byte(delimiters) {
		rows, _ := cut(lines, delimiter) // no quote is left open
		widths := map[int]int{}
		for _, r := range rows {
			if cells, _ := (Dialect{delimiter, true}).Split(r.text); len(cells) > 1 {
				if widths[len(cells)]++; widths[len(cells)] > most {
					best, most = delimiter, widths[len(cells)]
				}
			}
		}
	}
	return best
}
