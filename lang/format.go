package lang

import "strings"

// Format returns a script in the standard layout. It settles indentation and spacing, and keeps the
// author's comments and line breaks. A script that does not parse is an error.
func Format(src *Source) (text string, err error) {
	defer catch(&err)
	tokens := scan(src)
	parseTokens(scan(src), Pos{src, len(src.Text)})

	var f formatter
	start := 0
	for i, t := range tokens {
		if t.text == "\n" {
			f.line(tokens[start:i])
			start = i + 1
		}
	}
	f.line(tokens[start:])
	return f.String(), nil
}

type formatter struct {
	strings.Builder
	open  []openBracket
	last  token // the latest token that is not a comment
	blank bool  // a blank line is owed before the next one
}

type openBracket struct {
	level   int // of the line on which its statement or item began
	isBlock bool
}

func (f *formatter) line(tokens []token) {
	for len(tokens) > 0 && tokens[len(tokens)-1].text == ";" {
		tokens = tokens[:len(tokens)-1]
	}
	if len(tokens) == 0 {
		f.blank = f.Len() > 0
		return
	}
	if f.blank {
		f.WriteByte('\n')
	}
	f.blank = false

	level, inBlock := 0, true
	if n := len(f.open); n > 0 {
		level, inBlock = f.open[n-1].level+1, f.open[n-1].isBlock
	}
	if tokens[0].closes() {
		level--
	}
	f.WriteString(strings.Repeat("    ", level))
	if inBlock && f.last.isOperator() {
		f.WriteString("    ")
	}
	for i, t := range tokens {
		if i > 0 {
			f.WriteString(gap(tokens, i))
		}
		level = f.token(t, level)
	}
	f.WriteByte('\n')
}

// token writes t, and returns the level for brackets opened later on the line.
func (f *formatter) token(t token, level int) int {
	switch {
	case t.kind == kindComment:
		f.WriteString(strings.TrimRight(t.text, " \t"))
		return level
	case t.opens():
		f.open = append(f.open, openBracket{level, t.kind == kindBlockOpen})
	case t.closes():
		level = min(level, f.open[len(f.open)-1].level)
		f.open = f.open[:len(f.open)-1]
	case t.kind == kindInfix && canonical(t.text) == "not in":
		t.text = "not in"
	}
	f.WriteString(t.text)
	f.last = t
	return level
}

// gap returns the space to put before line[i].
func gap(line []token, i int) string {
	a, b := line[i-1], line[i]
	switch {
	case b.kind == kindComment: // comments are often aligned by hand
		return strings.Repeat(" ", max(b.pos.Offset-a.end(), 1))
	case a.kind == kindPrefix && a.text != "not" && b.kind != kindPrefix,
		a.kind == kindOpen, a.kind == kindRecordOpen, a.text == ".",
		b.kind == kindClose, b.kind == kindPunct, b.text == ";",
		b.kind == kindOpen && (a.endsOperand() || a.text == "fn" || a.kind == kindBlockClose),
		isTight(line, i-1), isTight(line, i):
		return ""
	}
	return " "
}

// isTight reports whether line[i] is an operator that goes without spaces.
func isTight(line []token, i int) bool {
	t := line[i]
	if t.kind != kindInfix || i == 0 {
		return false
	}
	switch infixLevel(t.text) {
	case levelPower, levelRange:
		return true
	case levelProduct: // both 3*x^2 and total * count read well, so the space before it decides
		return line[i-1].end() == t.pos.Offset
	}
	return false
}
