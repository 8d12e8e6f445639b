package curvetext

import (
	"strings"
)

// nesting follows brackets and quotes through a text.
type nesting struct {
	depth  int
	quoted bool
}

func (n *nesting) add(r rune) {
	switch {
	case r == '"':
		n.quoted = !n.quoted
	case n.quoted:
	case r == '(' || r == '[' || r == '{':
		n.depth++
	case r == ')' || r == ']' || r == '}':
		n.depth--
	}
}

const (
	maxWrapped = 60 // lines of one entry, apart from those inside a long number
	maxOpen    = 3  // square brackets at the end of a line: GP prints that many
)

// extent returns the end of the lines that the current entry is wrapped over, and whether it is
// complete there.
func (f *file) extent() (end int, complete bool) {
	var text strings.Builder
	end = f.at
	for count, open := 0, 0; count < maxWrapped && open <= maxOpen && strings.TrimSpace(f.line(end)) != ""; {
		line := f.line(end)
		text.WriteString(line + "\n")
		open += strings.Count(line, "[") - strings.Count(line, "]")
		if end++; !strings.HasSuffix(line, `\`) {
			if count++; !f.unfinished(text.String(), end) {
				return end, true
			}
		}
	}
	return end, false
}

var (
	danglingSign = newPattern(`(?:[-+*/^=:]|\bby|\bover|\bRational|\bElliptic(?: +Curve(?: +defined)?)?)$`)
	moreTerms    = newPattern(`^(?:[-+*/^=][^[,;]*[,;]?|over\b.*|[xX(][^[,;=yY]*)$`)
	longEnd      = newPattern(`\d{20}$`)
	displayStart = newPattern(`\\begin\{|\\\[`)
	displayEnd   = newPattern(`\\end\{|\\\]`)
)

// unfinished reports whether the text goes on in the line with the given index.
func (f *file) unfinished(source string, next int) bool {
	if f.header != nil {
		_, open := f.header.Split(strings.TrimSuffix(source, "\n"))
		return open
	}
	var state nesting
	text := strings.TrimSpace(newPlain(source, 1).text)
	for _, r := range text {
		state.add(r)
	}
	switch {
	case state.depth > 0 || danglingSign.MatchString(text) || len(displayStart.FindAllString(source, -1)) > len(displayEnd.FindAllString(source, -1)):
		return true
	case strings.HasSuffix(text, ",") && !strings.ContainsAny(text, "[(="):
		return strings.Count(text, ",") < len(coefficientNames)
	case !strings.Contains(text, "^") || strings.ContainsAny(text[len(text)-1:], ";,.]") || strings.HasSuffix(text, "Field"):
		return false
	}
	// An equation that looks complete may have lost its last terms, or its last digits, to the next line.
	following := strings.TrimSpace(newPlain(f.glimpse(next), 1).text)
	goesOn := moreTerms.MatchString(following) || longEnd.MatchString(text) && numeral.MatchString(following)
	return goesOn && !filler.MatchString(f.line(next)) && !f.isCurve(next)
}
