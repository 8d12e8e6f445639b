package curvetext

import (
	"fmt"
	"slices"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// This file reads many curves in one list, as scripts hold them and as LMFDB's downloads do.

const (
	listHead = `(?:\{\s*)?(?:\w+\s*:?=\s*(?:\{\s*)?)?`
	// firstItem is the start of a curve or of a row, and not of a number.
	firstItem = `\[|\{\s*["']|[({<][^])}>]*,|["'](?:[^"']*[[=]|\d+\.?[a-z])|` + cremona + `\s*[],]|EllipticCurve|ellinit|curve\(|y\^2`

	maxHeadLines = 100
)

var (
	headSoFar  = newPattern(`^\s*` + listHead + `(?:[[({<][*@]?\s*(?:[({<]\s*)?)?$`)
	collection = newPattern(`^(\s*` + listHead + `[[({<])[*@]?\s*(?:` + firstItem + `)`)
	lineTail   = newPattern(`(?:#|\\\\|//(?:\D|$)).*|\\\s*$`)
	afterList  = newPattern(`^[\s;,]*(?:(?:#|\\\\|//).*)?$`)
)

// opening returns the number of brackets that open a list of curves at the current line, or 0.
func (f *file) opening() int {
	head := ""
	for i := f.at; i < f.at+maxHeadLines && headSoFar.MatchString(head) && f.has(i); i++ {
		head += lineTail.ReplaceAllString(fmt.Sprintf("%.400s", f.line(i)), "") + "\n"
	}
	groups := collection.FindStringSubmatch(head)
	if groups == nil {
		return 0
	}
	return 1 + strings.Count(groups[1][:len(groups[1])-1], "{")
}

// gather feeds lines to a splitter until its brackets close, and returns the index of the line after them.
func (f *file) gather(s *splitter) (end int) {
	for end = f.at; !s.closed && f.has(end); end++ {
		s.feed(f.line(end), end+1)
	}
	return end
}

var assignment = newPattern(`^\w+\s*:?=`)

// collection reads a list of curves that starts on the current line, and moves past it. It returns nil if there is none.
func (f *file) collection() (entries []Entry) {
	if f.header != nil && !assignment.MatchString(f.line(f.at)) {
		return nil
	}
	s := &splitter{level: f.opening()}
	if s.level == 0 {
		return nil
	}
	end := f.gather(s)
	if entries = f.oneCurve(s, end); entries == nil {
		entries = f.items(s.items, f.columns)
	}
	switch {
	case !s.closed:
		entries = append(entries, failed(end, f.line(end-1), "the list that opens on line %d is never closed", f.at+1))
	case !afterList.MatchString(s.rest):
		entries = append(entries, failed(end, s.rest, "expected nothing after the list of curves, found %.20q", s.rest))
	}
	f.at, f.columns = end, nil
	return entries
}

// oneCurve returns the entry of a list that is a single curve after all, or a single row. Otherwise it returns nil.
func (f *file) oneCurve(s *splitter, end int) []Entry {
	if !s.closed || len(s.items) < 2 || len(s.items) > len(coefficientNames) {
		return nil
	}
	e := f.read(end)
	switch {
	case e.Err == nil && e.Model == nil && !slices.ContainsFunc(s.items, func(it item) bool { return !isList(it) }):
		return []Entry{failed(e.Line, e.Input, "this may be one curve over the field, or a list of curves; write a curve on each line")}
	case e.Err == nil:
		return []Entry{e}
	case labelCell.MatchString(s.items[0].text) && isAinvs(s.items[1]) && !slices.ContainsFunc(s.items[2:], isAinvs):
		return []Entry{f.row(e, s.items)}
	}
	return nil
}

func failed(line int, input, format string, args ...any) Entry {
	return Entry{Line: line, Input: oneLine(input), Err: fault.New(fault.Syntax, format, args...)}
}

var (
	labelCell  = anchored(`["']\d+\.?[a-z]`)
	fiveLong   = anchored(`[[({<]\*?[^][,"]*(?:,[^][,"]*){4}\]$`)
	pointsCell = anchored(`\[\*?\s*[[(]`)
)

func isList(it item) bool  { return listClosers[it.text[0]] != "" }
func isAinvs(it item) bool { return fiveLong.MatchString(it.text) }

// items reads each item of a list as a curve, a JSON object, or a row with a curve among its cells.
func (r Reader) items(items []item, columns *header) (entries []Entry) {
	for _, it := range items {
		if o, ok := readObject(it.text); ok {
			entries = append(entries, r.objectEntries(o, it)...)
			continue
		}
		e := Entry{Line: it.line, Input: oneLine(it.text)}
		if columns != nil && isList(it) {
			cells, _ := split(it.text, it.line)
			columns.read(r, strings.Join(seq.Map(cells, func(cell item) string { return cell.text }), ","), &e)
		} else if e.Curve, e.Err = r.readAt(it.text, it.line); e.Err != nil && isList(it) {
			cells, _ := split(it.text, it.line)
			if len(cells) > 0 && !slices.ContainsFunc(cells, func(cell item) bool { return !isAinvs(cell) }) {
				entries = append(entries, r.items(cells, nil)...) // such as an isogeny class
				continue
			}
			e = r.row(e, cells)
		}
		entries = append(entries, e)
	}
	return entries
}

// row reads cells without names, such as a label, five coefficients and a list of points. If they are not of that kind,
// the entry keeps its error.
func (r Reader) row(e Entry, cells []item) Entry {
	at := slices.IndexFunc(cells, isAinvs)
	if at < 0 || slices.ContainsFunc(cells[at+1:], isAinvs) {
		return e
	}
	others := slices.Delete(slices.Clone(cells), at, at+1)
	if !slices.ContainsFunc(others, func(cell item) bool { return !isList(cell) || cell.text == "[]" || pointsCell.MatchString(cell.text) }) {
		return e // the other lists may be curves
	}
	e.Curve, e.Err = r.readAt(cells[at].text, cells[at].line)
	for _, cell := range cells[at+1:] {
		if pointsCell.MatchString(cell.text) && e.Err == nil {
			r.addPoints(&e, cell.text)
		}
	}
	return e
}

// A download from LMFDB names its columns, and has two functions that make curves of the rows.
var (
	columnNames = newPattern(`^\s*columns\s*:?=\s*\[\*?(.*?)\*?\];?\s*$`)
	download    = newPattern(`^(def |function )?(?:create_record|make_data)\(\w*\)|^RecFormat := recformat<`)
)

// skipsCode reports whether the current line starts a long comment or such code. It moves to the last line of that.
func (f *file) skipsCode() bool {
	line := strings.TrimSpace(f.line(f.at))
	if groups := columnNames.FindStringSubmatch(line); groups != nil {
		f.columns = readHeader(groups[1])
		return f.columns != nil || strings.Trim(groups[1], `"' `) == "ainvs"
	}
	var isLast func(i int) bool
	switch groups := download.FindStringSubmatch(line); {
	case strings.HasPrefix(line, "/*") && !strings.Contains(line, "*/"):
		isLast = func(i int) bool { return strings.Contains(f.line(i), "*/") }
	case groups == nil:
		return false
	case groups[1] == "function ":
		isLast = func(i int) bool { return strings.Contains(f.line(i), "end function;") }
	default: // Python indents the body, and GP indents it or puts it in braces
		braces := 0
		isLast = func(i int) bool {
			braces += strings.Count(f.line(i), "{") - strings.Count(f.line(i), "}")
			return braces <= 0 && strings.IndexAny(f.line(i+1), " \t{") != 0
		}
	}
	for i := f.at; f.has(i); i++ {
		if !isLast(i) {
			continue
		}
		if _, after, _ := strings.Cut(f.line(i), "*/"); strings.TrimSpace(after) != "" {
			return false // a curve after the comment must not be lost
		}
		f.at = i
		return true
	}
	return false
}
