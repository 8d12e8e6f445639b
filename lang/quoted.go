package lang

import (
	"strings"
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
				bail(s.pos(), `unknown escape; write \\ for a backslash itself`)
			}
			text.WriteByte(c)
			s.offset++
		case rest[0] == '{':
			parts = append(parts, stringPart{text: text.String()}, stringPart{code: s.interpolation()})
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

// interpolation scans from an opening brace, and stops on the closing one.
func (s *scanner) interpolation() []token {
	s.checkDepth()
	if strings.HasPrefix(s.rest(), "{{") {
		bail(s.pos(), `write \{ for a brace in a string`)
	}
	inner := &scanner{src: s.src, offset: s.offset + 1, depth: s.depth + len(s.brackets) + 1, inString: true}
	inner.run()
	if !strings.HasPrefix(inner.rest(), "}") || len(inner.tokens) == 0 {
		bail(s.pos(), `a { in a string starts an expression, as in "n = {n}"; write \{ for a brace itself`)
	}
	s.offset = inner.offset
	return inner.tokens
}
