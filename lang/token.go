package lang

import (
	"slices"
	"strings"
)

// kind is the role of a token. The scanner settles every role that depends on context,
// so the grammar never needs to look further than one token ahead.
type kind int

const (
	kindNone kind = iota
	kindName
	kindLiteral // a number, true, false or nil
	kindString
	kindKeyword
	kindPrefix
	kindInfix
	kindAssign
	kindPunct      // , : .
	kindOpen       // ( [
	kindRecordOpen // the { of a record or map
	kindClose      // ) ] and the } of a record or map
	kindBlockOpen
	kindBlockClose
	kindEnd       // a ; or a newline that ends a statement
	kindLineBreak // a newline that does not
	kindComment
)

type token struct {
	kind  kind
	text  string
	pos   Pos
	parts []stringPart // of a string
}

// stringPart is literal text or, if code is not nil, an interpolated expression.
type stringPart struct {
	text string
	code []token
	spec string // what follows a colon after the code
}

func (t token) endsOperand() bool {
	return t.kind == kindName || t.kind == kindLiteral || t.kind == kindString || t.kind == kindClose
}

func (t token) isOperator() bool {
	return t.kind == kindInfix || t.kind == kindPrefix || t.kind == kindAssign
}

func (t token) opens() bool {
	return t.kind == kindOpen || t.kind == kindRecordOpen || t.kind == kindBlockOpen
}

func (t token) closes() bool { return t.kind == kindClose || t.kind == kindBlockClose }

func (t token) isLayout() bool { return t.kind == kindComment || t.kind == kindLineBreak }

// end returns the offset just after the token.
func (t token) end() int { return t.pos.Offset + len(t.text) }

var keywords = strings.Fields(`and assert break catch continue else false fn for if import in nil not
	or outer return true try while`)

// Keywords returns the reserved words in alphabetical order.
func Keywords() []string { return slices.Clone(keywords) }

// symbols has longer spellings before their prefixes.
var symbols = strings.Fields(`**= //= ** // -> .. == != <= >= += -= *= /= %= ^= + - * / % ^ < > = : . ; ( ) [ ] { }`)

// Levels of precedence, from the loosest.
const (
	levelArrow = iota + 1
	levelConditional
	levelOr
	levelAnd
	levelNot
	levelCompare
	levelRange
	levelSum
	levelProduct
	levelSign
	levelPower
)

func infixLevel(op string) int {
	switch op {
	case "->":
		return levelArrow
	case "if":
		return levelConditional
	case "or":
		return levelOr
	case "and":
		return levelAnd
	case "==", "!=", "<", "<=", ">", ">=", "in", "not in":
		return levelCompare
	case "..":
		return levelRange
	case "+", "-":
		return levelSum
	case "*", "/", "//", "%":
		return levelProduct
	case "^", "**":
		return levelPower
	}
	return 0
}
