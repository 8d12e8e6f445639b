package curvetext

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"desc/internal/base/fault"
)

// Entry is one curve of a file, or the reason why it cannot be read.
type Entry struct {
	Line  int    // where it starts, counted from 1
	Input string // as written, on one line
	Curve
	Err error
}

// Entries yields the curves of a file, as package textfile decodes it, in order. There is one to a line
// or row, unless it is wrapped. A bad one gives one entry with an error, and the rest go on.
func Entries(text string) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		f := &file{lines: strings.Split(text, "\n")}
		for f.at < len(f.lines) {
			if f.skips() {
				f.at++
			} else if !yield(f.entry()) {
				return
			}
		}
	}
}

type file struct {
	lines   []string
	at      int
	header  *header
	title   string // the first row, if it was prose or named columns that we do not know
	started bool
}

var (
	comment = regexp.MustCompile(`^\s*(?:#+|//+|\\\\|%+(?:\D|$)|/\*.*\*/\s*$)`)
	// filler is an empty row, a rule, Excel's note on the delimiter, or the end of a list of curves.
	filler    = regexp.MustCompile(`^(?:[\s\x{a0},;"|:-]*|"?sep=."?\s*|\s*\]+[;,]?\s*)$`)
	listStart = regexp.MustCompile(`^\s*(?:\w+\s*:?=\s*)?\[\s*\\?\s*$`)
	prose     = regexp.MustCompile(`^[\s"]*\pL[^[=^]*$`)
	longWord  = regexp.MustCompile(`\pL{3}|^\W*\pL\w*[,;\t]\W*\pL`)
)

// skips reports whether the current line holds no curve, and takes note of a header or a title.
func (f *file) skips() bool {
	line := f.lines[f.at]
	if mark := comment.FindString(line); mark != "" {
		if h := readHeader(line[len(mark):]); h != nil && h.whole < 0 && h.width <= 2*len(coefficientNames) && h.delimiter != ' ' {
			f.header = h
		}
		return true
	}
	if filler.MatchString(strings.TrimSpace(line)) || listStart.MatchString(line) && strings.HasPrefix(strings.TrimSpace(f.line(f.at+1)), "[") {
		return true
	}
	if mayBeHeader(line) {
		if h := readHeader(line); h != nil {
			f.header, f.started = h, true
			return true
		}
	}
	if f.started || !prose.MatchString(line) || !longWord.MatchString(line) || f.isCurve(f.at) || f.unfinished(line, f.at+1) {
		return false
	}
	f.title, f.started = line, !slices.ContainsFunc(f.lines[f.at+1:min(f.at+maxTitleRows, len(f.lines))], isHeader)
	return true
}

const maxTitleRows = 10

// A header has letters, and none of its cells is a number or a list of numbers.
var dataCell = regexp.MustCompile(`(?:^|[,;|\t[])[\s"]*[-+]?\d|=`)

func mayBeHeader(line string) bool { return !dataCell.MatchString(line) }
func isHeader(line string) bool    { return mayBeHeader(line) && readHeader(line) != nil }

func (f *file) line(i int) string {
	if i >= len(f.lines) {
		return ""
	}
	return f.lines[i]
}

func (f *file) isCurve(i int) bool {
	_, err := Read(f.line(i))
	return err == nil
}

// entry reads the curve that starts on the current line, and moves past it.
func (f *file) entry() Entry {
	f.started = true
	end, complete := f.extent()
	e := f.read(end)
	if e.Err != nil && end > f.at+1 {
		// The lines joined to a bad one may be curves of their own. End the entry before the first that is.
		next := f.at + 1
		for next < end && (strings.HasSuffix(f.lines[next-1], `\`) || complete) && !f.startsCurve(next) {
			next++
		}
		if next < end {
			e, end = f.read(next), next
		}
	}
	f.at = end
	return e
}

// startsCurve reports whether a line is a curve of its own, rather than numbers inside a wrapped list.
func (f *file) startsCurve(i int) bool {
	if f.header != nil {
		_, err := f.header.read(f.lines[i])
		return err == nil
	}
	inside := strings.Contains(f.lines[f.at], "[") && numbersOnly.MatchString(f.lines[i])
	return !inside && f.isCurve(i)
}

func (f *file) read(end int) Entry {
	text := strings.Join(f.lines[f.at:end], "\n")
	e := Entry{Line: f.at + 1, Input: strings.TrimSpace(lineBreak.ReplaceAllString(brokenNumber.ReplaceAllString(text, "$1"), " "))}
	if f.header != nil {
		e.Curve, e.Err = f.header.read(text)
		return e
	}
	if e.Curve, e.Err = read(text, e.Line); e.Err != nil {
		if curve, ok := listAmongCells(text); ok {
			e.Curve, e.Err = curve, nil
		}
	} else if f.underUnknownHeader(text) {
		e.Curve, e.Err = Curve{}, fault.New(fault.Value, "cannot tell which of the columns %.60q hold the curve: name them a1, a2, a3, a4, a6", f.title)
	}
	return e
}

var (
	lineBreak    = regexp.MustCompile(`\s*\n\s*`)
	brokenNumber = regexp.MustCompile(`(\d)\\[ \t]*\n\s*`)
	numbersOnly  = regexp.MustCompile(`^[^[\pL]*$`)
)

// underUnknownHeader reports whether a row of numbers has one for each name in the title. They could be
// a conductor and a rank as well as a4 and a6.
func (f *file) underUnknownHeader(row string) bool {
	return f.title != "" && numbersOnly.MatchString(row) && slices.ContainsFunc([]rune("\t;,|"), func(delimiter rune) bool {
		names := splitCells(f.title, delimiter)
		return len(names) > 1 && !slices.Contains(names, "") && len(names) == len(splitCells(row, delimiter))
	})
}
