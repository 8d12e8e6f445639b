package curvetext

import (
	"strings"
)

// item is the text of one item of a list, and the line on which it starts.
type item struct {
	text string
	line int
}

// splitter cuts a list of JSON, Python, Magma or GP into its items, line by line. It leaves out comments.
type splitter struct {
	level  int // the brackets around the items: GP's {[ ]} has two
	items  []item
	closed bool
	rest   string // what follows the last bracket on its line

	depth     int
	opened    bool // whether the name of the list and its brackets have gone by
	inComment bool
	current   strings.Builder
	start     int // the line of the current item
}

var (
	lineComment = anchored(`#|\\\\|//(?:\D|$)`)
	quotation   = anchored(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`)
	wholeItem   = newPattern(`[])}>"']$`)
)

// split returns the items of a text that is one list in brackets.
func split(text string, line int) (items []item, ok bool) {
	s := &splitter{level: 1}
	for i, part := range strings.Split(text, "\n") {
		if s.closed {
			return nil, false
		}
		s.feed(part, line+i)
	}
	return s.items, s.closed && s.rest == ""
}

func (s *splitter) feed(text string, line int) {
	for text != "" && !s.closed {
		length, c := 1, text[0]
		switch {
		case s.inComment:
			var ended bool
			_, text, ended = strings.Cut(text, "*/")
			s.inComment, length = !ended, 0
		case strings.HasPrefix(text, "/*"):
			s.inComment, length = true, 2
		case strings.IndexByte(`#\/`, c) >= 0 && lineComment.MatchString(text):
			length = len(text)
		case c == '"' || c == '\'':
			length = max(1, len(quotation.FindString(text)))
			s.keep(text[:length], line)
		default:
			s.take(text[:1], line)
		}
		text = text[length:]
	}
	if s.rest = strings.TrimSpace(text); s.depth == s.level && wholeItem.MatchString(strings.TrimSpace(s.current.String())) {
		s.finish() // the comma may be missing, or on the next line
	} else {
		s.keep("\n", line)
	}
}

// take reads one byte outside quotes and comments.
func (s *splitter) take(c string, line int) {
	switch {
	case strings.Contains("[({<", c):
		if s.depth++; s.depth > s.level {
			s.keep(c, line)
		}
		s.opened = s.opened || s.depth == s.level
	case strings.Contains("])}>", c):
		if s.depth--; s.depth >= s.level {
			s.keep(c, line)
		} else {
			s.finish()
		}
		s.closed = s.depth <= 0
	case c == "," && s.depth == s.level, c == ";" && s.depth < s.level:
		s.finish()
	default:
		s.keep(c, line)
	}
}

// padding may stand around an item: * and @ are parts of Magma's brackets, and \ continues a line.
const padding = " \t\n\u00a0*@\\"

func (s *splitter) keep(text string, line int) {
	if s.current.Len() == 0 {
		if s.start = line; !s.opened || strings.Trim(text, padding) == "" {
			return
		}
	}
	s.current.WriteString(text)
}

func (s *splitter) finish() {
	if text := strings.Trim(s.current.String(), padding); text != "" {
		s.items = append(s.items, item{text, s.start})
	}
	s.current.Reset()
}
