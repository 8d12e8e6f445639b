package lang

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar is LL(1) and the parser never backtracks, so parsing takes linear time. To that end it
// accepts a little too much: operators form a flat chain, and arguments, parameters and the entries
// of a record share one rule. Building the tree applies precedence and rejects the surplus.

type scriptRule struct {
	Statements []*statementRule `parser:"(@@ End)*"`
}

type blockRule struct {
	Statements []*statementRule `parser:"BlockOpen (@@ End)* '}'"`
}

type statementRule struct {
	Pos    lexer.Position
	If     *ifRule       `parser:"  'if' @@"`
	While  *branchRule   `parser:"| 'while' @@"`
	For    *forRule      `parser:"| 'for' @@"`
	Try    *tryRule      `parser:"| 'try' @@"`
	Jump   bool          `parser:"| @('break' | 'continue')"`
	Return *returnRule   `parser:"| @@"`
	Assert []*chainRule  `parser:"| 'assert' @@ (',' @@)?"`
	Import []*simpleRule `parser:"| 'import' @@ ('as' @@)?"`
	Outer  []*simpleRule `parser:"| 'outer' @@ (',' @@)*"`
	Assign *assignRule   `parser:"| @@"`
}

type ifRule struct {
	First *branchRule `parser:"@@"`
	Rest  []*elseRule `parser:"@@*"`
}

type elseRule struct {
	Pos    lexer.Position
	Branch *branchRule `parser:"'else' ('if' @@"`
	Block  *blockRule  `parser:"| @@)"`
}

type branchRule struct {
	Cond *chainRule `parser:"@@"`
	Body *blockRule `parser:"@@"`
}

type forRule struct {
	Source *sourceRule `parser:"@@"`
	Body   *blockRule  `parser:"@@"`
}

type sourceRule struct {
	Targets []*operandRule `parser:"@@ (',' @@)* 'in'"`
	X       *chainRule     `parser:"@@"`
}

type tryRule struct {
	Body    *blockRule  `parser:"@@ 'catch'"`
	Name    *simpleRule `parser:"@@?"`
	Handler *blockRule  `parser:"@@"`
}

type returnRule struct {
	X *chainRule `parser:"'return' @@?"`
}

type assignRule struct {
	Left  *chainRule  `parser:"@@"`
	Op    lexer.Token `parser:"(@Assign"`
	Right *chainRule  `parser:"@@)?"`
}

// chainRule has no First if it is a leaf.
type chainRule struct {
	Pos   lexer.Position
	First *operandRule `parser:"Leaf | @@"`
	Rest  []*linkRule  `parser:"@@*"`
}

type linkRule struct {
	Pos lexer.Position
	X   *operandRule `parser:"Infix @@"`
}

// operandRule captures neither prefixes nor a simple token: they are read from the tokens at Pos.
type operandRule struct {
	Pos      lexer.Position
	Group    *groupRule    `parser:"Prefix* (Simple | Leaf | @@"`
	Func     *funcRule     `parser:"| @@)"`
	Suffixes []*suffixRule `parser:"@@*"`
}

// simpleRule is a name, a literal or a string.
type simpleRule struct {
	Token lexer.Token `parser:"@(Simple | Leaf)"`
}

// groupRule is anything between brackets. The scanner has already paired them.
type groupRule struct {
	Pos     lexer.Position
	Items   []*itemRule   `parser:"Open (@@ (',' @@)*)?"`
	Clauses []*clauseRule `parser:"(Close | @@+ Close)"`
}

type itemRule struct {
	Left  *chainRule  `parser:"@@"`
	Op    lexer.Token `parser:"(@(':' | '=')"`
	Right *chainRule  `parser:"@@)?"`
}

type clauseRule struct {
	For *sourceRule `parser:"  'for' @@"`
	If  *chainRule  `parser:"| 'if' @@"`
}

type funcRule struct {
	Name   *simpleRule `parser:"'fn' @@?"`
	Params *groupRule  `parser:"@@"`
	Body   *blockRule  `parser:"@@"`
}

type suffixRule struct {
	Group *groupRule  `parser:"  @@"`
	Field *simpleRule `parser:"| '.' @@"`
}

var grammar = sync.OnceValue(func() *participle.Parser[scriptRule] {
	return participle.MustBuild[scriptRule](participle.Lexer(terminals{}), participle.UseLookahead(0))
})

// terminals names the kinds of token for the grammar.
type terminals struct{}

func (terminals) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Simple": terminal(kindName), "Prefix": terminal(kindPrefix), "Infix": terminal(kindInfix),
		"Assign": terminal(kindAssign), "Open": terminal(kindOpen), "Close": terminal(kindClose),
		"BlockOpen": terminal(kindBlockOpen), "End": terminal(kindEnd), "Leaf": leaf,
	}
}

func (terminals) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.New("the grammar reads scanned tokens, not text")
}

// leaf is a simple token that no operator or suffix follows. Most operands are such,
// and knowing it saves the parser most of its work on them.
const leaf = lexer.TokenType(kindComment + 1)

func terminal(k kind) lexer.TokenType {
	switch k {
	case kindLiteral, kindString:
		k = kindName
	case kindRecordOpen:
		k = kindOpen
	}
	return lexer.TokenType(k)
}

// tokenFeed hands tokens to participle. The Offset of each position is the token's index.
type tokenFeed struct {
	builder
	next int
}

func (f *tokenFeed) Next() (lexer.Token, error) {
	pos := lexer.Position{Offset: f.next}
	if f.next == len(f.tokens) {
		return lexer.EOFToken(pos), nil
	}
	t := f.tokens[f.next]
	f.next++
	if at := pos.Offset; t.text == "[" && (at == 0 || !f.tokens[at-1].endsOperand() && !f.tokens[at-1].closes()) {
		if list, end := dataAt(f.tokens, at); list != nil {
			f.data[at], f.next = list, end
		}
	}
	if t.kind == kindEnd {
		t.text = ";" // for messages it may carry the text of a closing brace
	}
	class := terminal(t.kind)
	if class == terminal(kindName) { // so it is not the last token, which is a kindEnd
		if next := f.tokens[f.next]; next.kind == kindEnd || next.kind == kindClose || next.text == "," || next.text == ":" {
			class = leaf
		}
	}
	return lexer.Token{Type: class, Value: t.text, Pos: pos}, nil
}
