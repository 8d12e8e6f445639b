package lang

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"desc/internal/base/fault"
)

// maxNesting bounds the depth of brackets, blocks and interpolations, and so the parser's stack.
const maxNesting = 200

type bracket struct {
	token
	sawFor bool // after a comprehension's "for", "if" starts a filter and not a conditional
}

type scanner struct {
	src      *Source
	offset   int
	depth    int // of the brackets around the string being interpolated
	inString bool
	tokens   []token
	last     token // the latest token that is not layout
	brackets []bracket
}

// scan splits a source into tokens, comments and line breaks included, and matches its brackets.
func scan(src *Source) []token {
	// A long source is a pasted table. Room for all its tokens saves copying them as they grow.
	room := 64 + 2*strings.Count(src.Text, ",") + strings.Count(src.Text, "-") + 2*strings.Count(src.Text, "[")
	s := &scanner{src: src, tokens: make([]token, 0, min(room+strings.Count(src.Text, "\n"), 1<<21))}
	s.run()
	return s.tokens
}

func (s *scanner) pos() Pos     { return Pos{s.src, s.offset} }
func (s *scanner) rest() string { return s.src.Text[s.offset:] }

func (s *scanner) emit(k kind, length int) {
	t := token{kind: k, text: s.rest()[:length], pos: s.pos()}
	s.tokens = append(s.tokens, t)
	s.offset += length
	if !t.isLayout() {
		s.last = t
	}
}

func (s *scanner) innermost() *bracket {
	if len(s.brackets) == 0 {
		return &bracket{}
	}
	return &s.brackets[len(s.brackets)-1]
}

// run scans to the end of the source or, inside a string, to the brace or colon that ends the expression.
func (s *scanner) run() {
	for s.offset < len(s.src.Text) {
		r, size := utf8.DecodeRuneInString(s.rest())
		switch {
		case s.inString && (r == '\n' || (r == '}' || r == ':') && len(s.brackets) == 0):
			return
		case r == '\n':
			s.newline()
		case unicode.IsSpace(r):
			s.offset += size
		case r == ',':
			s.emit(kindPunct, 1)
		case r == '#':
			s.comment()
		case r == '"':
			s.quoted()
		case strings.HasPrefix(s.rest(), `r"`):
			s.raw()
		case isDigit(r):
			s.number()
		case r == '_' || unicode.IsLetter(r):
			s.word()
		default:
			s.symbol()
		}
	}
	if !s.inString {
		s.finish()
	}
}

func (s *scanner) finish() {
	var err *Error
	switch {
	case len(s.brackets) > 0:
		err = syntaxError(s.innermost().pos, "this %s is never closed", s.innermost().text)
	case s.last.isOperator():
		err = syntaxError(s.last.pos, "expected a value after %s", s.last.text)
	default:
		return
	}
	err.Incomplete = true
	panic(err)
}

func (s *scanner) newline() {
	in := s.innermost().kind
	if in == kindOpen || in == kindRecordOpen || s.last.isOperator() {
		s.emit(kindLineBreak, 1)
	} else {
		s.emit(kindEnd, 1)
	}
}

func (s *scanner) comment() {
	text, _, _ := strings.Cut(s.rest(), "\n")
	if s.meansLength(text) {
		bail(s.pos(), "# starts a comment; the length of L is len(L)")
	}
	s.emit(kindComment, len(text))
}

// meansLength recognises Magma's and GP's #L. Read as a comment, it would silently take the next
// line for the missing operand.
func (s *scanner) meansLength(comment string) bool {
	next, _ := utf8.DecodeRuneInString(comment[1:])
	if !unicode.IsLetter(next) && next != '[' && next != '(' {
		return false
	}
	if s.last.kind == kindNone || strings.Contains(s.src.Text[s.last.end():s.offset], "\n") {
		return false
	}
	if s.last.kind == kindOpen || s.last.text == "," {
		return strings.ContainsAny(comment, ")]")
	}
	return s.last.isOperator() || slices.Contains([]string{"return", "if", "while", "assert"}, s.last.text)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isWordRune(r rune) bool { return r == '_' || isDigit(r) || unicode.IsLetter(r) }

// span returns the longest prefix of text whose characters all satisfy ok.
func span(text string, ok func(rune) bool) string {
	return text[:len(text)-len(strings.TrimLeftFunc(text, ok))]
}

func (s *scanner) number() {
	digits := span(s.rest(), func(r rune) bool { return isDigit(r) || r == '_' })
	if hint := numberHint(digits, s.rest()[len(digits):]); hint != "" {
		bail(s.pos(), "%s", hint)
	}
	s.emit(kindLiteral, len(digits))
}

func (s *scanner) word() {
	word := span(s.rest(), isWordRune)
	after := strings.TrimLeft(s.rest()[len(word):], " \t")
	if word == "not" && s.last.endsOperand() && span(after, isWordRune) == "in" {
		s.emit(kindInfix, len(s.rest())-len(after)+len("in"))
		return
	}
	s.emit(s.wordKind(word, after), len(word))
}

func (s *scanner) wordKind(word, after string) kind {
	in := s.innermost()
	isLabel := strings.HasPrefix(after, ":") && (in.text == "(" || in.kind == kindRecordOpen) &&
		(s.last.opens() || s.last.text == ",")
	if _, reserved := slices.BinarySearch(keywords, word); !reserved || s.last.text == "." {
		return kindName
	}
	switch {
	case word == "true" || word == "false" || word == "nil":
		return kindLiteral
	case isLabel:
		return kindName
	case word == "not":
		return kindPrefix
	case word == "and" || word == "or" || word == "in":
		return kindInfix
	case (word == "if" || word == "else") && s.last.endsOperand() && !in.sawFor:
		return kindInfix
	case word == "for" && in.kind != kindBlockOpen:
		in.sawFor = true
	}
	return kindKeyword
}

func (s *scanner) symbol() {
	rest := s.rest()
	if hint := symbolHint(rest, s.last); hint != "" {
		bail(s.pos(), "%s", hint)
	}
	i := slices.IndexFunc(symbols, func(symbol string) bool { return symbol[0] == rest[0] && strings.HasPrefix(rest, symbol) })
	if i < 0 {
		r, _ := utf8.DecodeRuneInString(rest)
		bail(s.pos(), "unexpected character %q", r)
	}
	switch text := symbols[i]; {
	case text == "(" || text == "[":
		s.open(kindOpen)
	case text == "{" && s.startsBlock():
		s.open(kindBlockOpen)
	case text == "{":
		s.open(kindRecordOpen)
	case text == ")" || text == "]" || text == "}":
		s.close(text)
	case text == ";":
		s.emit(kindEnd, 1)
	case text == ":" || text == ".":
		s.emit(kindPunct, 1)
	case (text == "-" || text == "+") && !s.last.endsOperand():
		s.emit(kindPrefix, 1)
	case infixLevel(text) > 0:
		s.emit(kindInfix, len(text))
	default:
		s.emit(kindAssign, len(text))
	}
}

// startsBlock tells the two kinds of brace apart: a record can stand only where a value is due.
func (s *scanner) startsBlock() bool {
	return s.last.endsOperand() ||
		s.last.kind == kindKeyword && slices.Contains([]string{"else", "try", "catch"}, s.last.text)
}

func (s *scanner) checkDepth() {
	if s.depth+len(s.brackets) >= maxNesting {
		err := syntaxError(s.pos(), "brackets and blocks are nested more than %d deep", maxNesting)
		err.Kind = fault.Limit
		panic(err)
	}
}

func (s *scanner) open(k kind) {
	s.checkDepth()
	s.emit(k, 1)
	s.brackets = append(s.brackets, bracket{token: s.last})
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

func (s *scanner) close(text string) {
	in := *s.innermost()
	if in.kind == kindNone {
		bail(s.pos(), "this %s closes nothing", text)
	}
	if closers[in.text] != text {
		line, column := in.pos.LineColumn()
		bail(s.pos(), "expected %s to close the %s at %d:%d, found %s", closers[in.text], in.text, line, column, text)
	}
	s.brackets = s.brackets[:len(s.brackets)-1]
	if in.kind == kindBlockOpen {
		s.emit(kindBlockClose, 1)
	} else {
		s.emit(kindClose, 1)
	}
}
