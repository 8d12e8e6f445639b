package lang

import (
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"
)

var escapes = map[rune]byte{'n': '\n', 't': '\t', 'r': '\r', '\\': '\\', '"': '"', '{': '{', '}': '}'}

// quoted scans a string into one token, which carries the tokens of its interpolations.
func (s *scanner) quoted() {
	start := s.pos()
	var parts []stringPart
	var text strings.Builder
	for s.offset++; !strings.HasPrefix(s.rest(), `"`); s.offset++ {
		rest := s.rest()
		switch {
		case rest == "" || rest[0] == '\n':
			if s.inString {
				bail(start, `a { before this quote is never closed; write \{ for a brace itself`)
			}
			bail(start, "this string is not closed on its line")
		case rest[0] == '\\':
			r, _ := utf8.DecodeRuneInString(rest[1:])
			c, ok := escapes[r]
			if !ok {
				bail(s.pos(), `unknown escape; write \\ for a backslash itself, or use a raw string r"..."`)
			}
			text.WriteByte(c)
			s.offset++
		case rest[0] == '{':
			s.checkNotLaTeX(text.String())
			parts = append(parts, stringPart{text: text.String()}, s.interpolation())
			text.Reset()
		default:
			text.WriteByte(rest[0])
		}
	}
	length := s.offset + 1 - start.Offset
	s.offset = start.Offset
	s.emit(kindString, length)
	s.tokens[len(s.tokens)-1].parts = append(parts, stringPart{text: text.String()})
}

// raw scans r"...", in which backslashes and braces stand for themselves.
func (s *scanner) raw() {
	line, _, _ := strings.Cut(s.rest()[len(`r"`):], "\n")
	text, _, closed := strings.Cut(line, `"`)
	if !closed {
		bail(s.pos(), "this string is not closed on its line")
	}
	s.emit(kindString, len(`r""`)+len(text))
	s.tokens[len(s.tokens)-1].parts = []stringPart{{text: text}}
}

// checkNotLaTeX refuses the braces in "10^{12}", which as an interpolation would only be lost.
func (s *scanner) checkNotLaTeX(before string) {
	inside := s.rest()[1:]
	number := span(inside, func(r rune) bool { return isDigit(r) || r == '-' })
	isScript := strings.HasSuffix(before, "^") || strings.HasSuffix(before, "_")
	if isScript && number != "" && strings.HasPrefix(inside[len(number):], "}") {
		bail(s.pos(), `these braces would be lost; for LaTeX use a raw string, as in r"$10^{12}$", or write \{`)
	}
}

// A format is an alignment, a width and a number of decimal places, each of which may be left out.
var formatSpec = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^:([<>]?)([1-9]\d{0,3})?(?:\.(\d{1,5})f?)?}`)
})

// interpolation scans from an opening brace, and stops on the closing one.
func (s *scanner) interpolation() stringPart {
	s.checkDepth()
	if strings.HasPrefix(s.rest(), "{{") {
		bail(s.pos(), `write \{ for a brace in a string`)
	}
	inner := &scanner{src: s.src, offset: s.offset + 1, depth: s.depth + len(s.brackets) + 1, inString: true}
	inner.run()
	spec := formatSpec().FindString(inner.rest())
	if spec != "" {
		inner.offset += len(spec) - len("}")
	} else if strings.HasPrefix(inner.rest(), ":") {
		bail(inner.pos(), `a colon here starts a format, as in "{x:8}", "{x:<8}" or "{x:8.3}"; write \{ for a brace itself`)
	}
	if !strings.HasPrefix(inner.rest(), "}") || len(inner.tokens) == 0 {
		bail(s.pos(), `a { in a string starts an expression, as in "n = {n}"; write \{ for a brace itself`)
	}
	s.offset = inner.offset
	return stringPart{code: inner.tokens, spec: spec}
}
