// Package table reads and writes tables of text as spreadsheets save them.
package table

import (
	"regexp"
	"strings"
)

// Dialect says how the rows of a table are cut into cells.
type Dialect struct {
	Delimiter byte
	Brackets  bool // a delimiter inside brackets cuts nothing, so that a list needs no quotes
}

// Split returns the cells of a row, without their quotes and the spaces around them. open says that
// a quoted cell is not closed, so that the row may go on in the next line.
func (d Dialect) Split(row string) (cells []string, open bool) {
	for more := true; more; {
		cell, length, state := d.quoted(row)
		if state != closed {
			open = open || state == unclosed
			if length = d.plainLength(row); length < 0 {
				d.Brackets = false // the bracket was a stray one
				length = d.plainLength(row)
			}
			cell = strings.TrimSpace(row[:length])
		}
		if cell != "" || d.Delimiter != ' ' {
			cells = append(cells, unguard(cell))
		}
		more, row = length < len(row), row[min(length+1, len(row)):]
	}
	return cells, open
}

type quoting int

const (
	unquoted quoting = iota
	closed
	unclosed
)

// quoted reads a first cell of the form "text" or ="text", and says how long it is.
func (d Dialect) quoted(row string) (cell string, length int, state quoting) {
	padding := strings.ReplaceAll(" \t\u00a0", string(d.Delimiter), "")
	inside, ok := strings.CutPrefix(strings.TrimPrefix(strings.TrimLeft(row, padding), "="), `"`)
	if !ok {
		return "", 0, unquoted
	}
	for i := 0; i < len(inside); i++ {
		switch {
		case strings.HasPrefix(inside[i:], `""`):
			i++
		case inside[i] == '"':
			rest := strings.TrimLeft(inside[i+1:], padding)
			if rest != "" && rest[0] != d.Delimiter {
				return "", 0, unquoted
			}
			return strings.ReplaceAll(inside[:i], `""`, `"`), len(row) - len(rest), closed
		}
	}
	return "", 0, unclosed
}

// plainLength returns the length of a first cell without quotes, or -1 if it leaves a bracket open.
func (d Dialect) plainLength(row string) int {
	depth := 0
	for i := range len(row) {
		switch c := row[i]; {
		case c == d.Delimiter && depth == 0:
			return i
		case !d.Brackets:
		case c == '(' || c == '[' || c == '{':
			depth++
		case depth > 0 && (c == ')' || c == ']' || c == '}'):
			depth--
		}
	}
	if depth > 0 {
		return -1
	}
	return len(row)
}

// A spreadsheet takes a cell for a formula if it begins with = + - or @, unless an apostrophe comes first.
// A cell that already has such apostrophes gets one more, so that reading can always take one away.
var (
	formula = regexp.MustCompile(`^'*\s*[-=+@]`)
	number  = regexp.MustCompile(`^[-+](?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?$`)
)

func unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && formula.MatchString(cell) {
		return cell[1:]
	}
	return cell
}

// Row writes a line of comma-separated values, in which no cell is a formula.
func Row(cells []string) string {
	written := make([]string, len(cells))
	for i, cell := range cells {
		if formula.MatchString(cell) && !number.MatchString(cell) {
			cell = "'" + cell
		}
		// Semicolons and tabs are quoted too, since some spreadsheets cut at them.
		// So is the start of a row that could pass for a comment, a rule or an empty row.
		plainStart := strings.IndexAny(cell, "#:`") != 0 && (i > 0 || strings.Join(cells, "") != "")
		if strings.ContainsAny(cell, ",;\t|\"\r\n([{") || cell != strings.TrimSpace(cell) || !plainStart {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		written[i] = cell
	}
	return strings.Join(written, ",") + "\n"
}
