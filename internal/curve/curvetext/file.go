package curvetext

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/base/table"
	"desc/internal/base/textfile"
)

// Entry is one curve of a file, or the reason why it cannot be read.
type Entry struct {
	Line  int    // where it starts, counted from 1; 0 if the file itself cannot be read any further
	Input string // as written, on one line
	Curve
	Cells []Cell // its row, if the file is a table
	IsRow bool   // whether the cells hold all of Input
	Err   error
}

// Cell is a cell of a table, with the name of its column.
type Cell struct{ Name, Text string }

// Entries yields the curves of a file in order, each as soon as it has arrived. There is one to a line
// or row, unless it is wrapped or in a list. A bad one gives one entry with an error, and the rest go on.
func (r Reader) Entries(ctx context.Context, stream *textfile.Stream) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		f := &file{Reader: r, window: window{ctx: ctx, stream: stream}}
		for ; f.has(f.at); f.forget(f.at) {
			if f.skips() {
				f.at++
				continue
			}
			for _, e := range f.entries() {
				if !yield(e) {
					return
				}
			}
		}
		if f.undecided > 0 {
			f.remark("the sweep left %d curves undecided; the file does not have their coefficients", f.undecided)
		}
		if err := f.failure(); err != nil {
			yield(Entry{Err: err})
		}
	}
}

type file struct {
	Reader
	window
	at        int // the index of the current line
	header    *header
	columns   *header // of the rows in a list
	title     string  // the first row, if it was prose or named columns that we do not know
	started   bool    // whether the place for titles is past
	inSweep   bool    // whether the header or a checkpoint of a sweep has gone by
	undecided int     // how many of its members have no coefficients
}

func (f *file) remark(format string, args ...any) {
	if f.Remark != nil {
		f.Remark(f.stream.Name + ": " + fmt.Sprintf(format, args...))
	}
}

var (
	comment = newPattern(`^\s*(?:#+|//+|\\\\|%+(?:\D|$)|/\*(?:[^*]|\*+[^*/])*\*+/\s*$)`)
	// filler is an empty row, a rule, Excel's note on the delimiter, or a fence of Markdown.
	filler   = newPattern(`^(?:[\s\x{a0},;"|:-]*|"?sep=."?\s*|\x60{3}\w*)$`)
	prose    = newPattern(`^[\s"]*\pL[^[=^]*$`)
	longWord = newPattern(`\pL{3}|^\W*\pL\w*[,;\t]\W*\pL`)
)

// skips reports whether the current line holds no curve, and takes note of a header or a title.
func (f *file) skips() bool {
	line := f.line(f.at)
	if o, ok := readObject(line); ok {
		return f.skipsObject(o)
	}
	if f.inSweep && strings.HasPrefix(line, "{") && !f.has(f.at+1) {
		f.remark("the last line is cut short, as it is when a sweep is stopped")
		return true
	}
	if headline.MatchString(line) {
		return false
	}
	if mark := comment.FindString(line); mark != "" {
		if h := readHeader(line[len(mark):]); h != nil && h.whole == nil && len(h.names) <= 2*len(coefficientNames) && h.Delimiter != ' ' {
			f.header = h
		}
		return true
	}
	if filler.MatchString(strings.TrimSpace(line)) || f.skipsCode() {
		return true
	}
	if objectStart.MatchString(line) {
		return false
	}
	if mayBeHeader(line) {
		if h := readHeader(line); h != nil {
			f.header, f.started = h, true
			return true
		}
	}
	if f.started || !prose.MatchString(line) || !longWord.MatchString(line) || f.isCurve(f.at) || f.unfinished(strings.TrimRight(line, ",;"), f.at+1) {
		return false
	}
	f.title, f.started = line, true
	for i := 1; i < maxTitleRows; i++ {
		f.started = f.started && !isHeader(f.glimpse(f.at+i))
	}
	return true
}

const maxTitleRows = 10

// A header has letters, and none of its cells is a number or a list of numbers.
var dataCell = newPattern(`(?:^|[,;|\t[])[\s"]*[-+]?\d|=`)

func mayBeHeader(line string) bool { return !dataCell.MatchString(line) }
func isHeader(line string) bool    { return mayBeHeader(line) && readHeader(line) != nil }

func (f *file) isCurve(i int) bool { return f.isCurveText(f.line(i)) }

func (r Reader) isCurveText(text string) bool {
	_, err := r.Read(text)
	return err == nil
}

// entries reads what starts on the current line, and moves past it.
func (f *file) entries() []Entry {
	f.started = true
	if o, ok := readObject(f.line(f.at)); ok && f.inSweep {
		f.at++
		e := f.fromObject(o, item{line: f.at})
		e.Input = fmt.Sprintf("s = %s, t = %s", o.text("s"), o.text("t"))
		return []Entry{e}
	}
	if entries := f.document(); entries != nil {
		return entries
	}
	if entries := f.collection(); entries != nil {
		return entries
	}
	return []Entry{f.entry()}
}

// entry reads the curve that starts on the current line, and moves past it.
func (f *file) entry() Entry {
	e := Entry{Line: f.at + 1}
	if headline.MatchString(f.line(f.at)) {
		f.argument(&e)
		return e
	}
	end, complete := f.extent()
	e = f.read(end)
	if e.Err != nil && end > f.at+1 {
		// The lines joined to a bad one may be curves of their own. End the entry before the first that is.
		next := f.at + 1
		for next < end && (strings.HasSuffix(f.line(next-1), `\`) || complete) && !f.startsCurve(next) {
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
		var e Entry
		f.header.read(f.Reader, f.line(i), &e)
		return e.Err == nil
	}
	inside := strings.Contains(f.line(f.at), "[") && numbersOnly.MatchString(f.line(i))
	return !inside && f.isCurve(i)
}

func (f *file) read(end int) Entry {
	text := f.text(f.at, end)
	e := Entry{Line: f.at + 1, Input: oneLine(text)}
	if f.header != nil {
		f.header.read(f.Reader, text, &e)
		return e
	}
	if e.Curve, e.Err = f.readAt(text, e.Line); e.Err != nil {
		if curve, ok := f.listAmongCells(text); ok {
			e.Curve, e.Err = curve, nil
		}
	} else if f.underUnknownHeader(text) {
		e.Curve, e.Err = Curve{}, fault.New(fault.Value, "cannot tell which of the columns %.60q hold the curve: name them a1, a2, a3, a4, a6", f.title)
	}
	return e
}

var (
	lineBreak    = newPattern(`\s*\n\s*`)
	brokenNumber = newPattern(`(\d)\\[ \t]*\n\s*`)
	numbersOnly  = newPattern(`^[^[\pL]*$`)
)

func oneLine(text string) string {
	if strings.Contains(text, "\n") {
		text = lineBreak.ReplaceAllString(brokenNumber.ReplaceAllString(text, "$1"), " ")
	}
	return strings.TrimSpace(text)
}

// underUnknownHeader reports whether a row of numbers has one for each name in the title. They could be
// a conductor and a rank as well as a4 and a6.
func (f *file) underUnknownHeader(row string) bool {
	return f.title != "" && numbersOnly.MatchString(row) && slices.ContainsFunc(dialects, func(d table.Dialect) bool {
		names := splitCells(f.title, d)
		return d.Delimiter != ' ' && len(names) > 1 && !slices.Contains(names, "") && len(names) == len(splitCells(row, d))
	})
}
