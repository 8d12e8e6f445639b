package lang

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// Parse returns the statements of a script. Its errors are of type *Error.
func Parse(src *Source) (statements []Stmt, err error) {
	defer catch(&err)
	return parseTokens(scan(src), Pos{src, len(src.Text)}), nil
}

// builder turns what the grammar matched into the syntax tree.
type builder struct {
	tokens []token
	data   map[int]*List // the lists that the grammar did not see, by their opening tokens
}

func parseTokens(scanned []token, end Pos) []Stmt {
	b := builder{significant(scanned, end), map[int]*List{}}
	feed, err := lexer.Upgrade(&tokenFeed{builder: b})
	if err != nil {
		bail(end, "%v", err)
	}
	script, err := grammar().ParseFromLexer(feed)
	if err != nil {
		at := len(b.tokens) - 1
		if e, ok := errors.AsType[participle.Error](err); ok {
			at = min(at, e.Position().Offset)
		}
		bail(b.tokens[at].pos, "%s", explain(b.tokens, at))
	}
	return b.statements(script.Statements)
}

// significant drops layout and trailing commas, and leaves exactly one kindEnd after each statement.
// It uses up its argument.
func significant(scanned []token, end Pos) []token {
	// Only the end of a block adds a token. Without one, the kept tokens never overtake the unread.
	kept := scanned[:0]
	if slices.ContainsFunc(scanned, func(t token) bool { return t.kind == kindBlockClose }) {
		kept = make([]token, 0, len(scanned)+1)
	}
	endStatement := func(t token) {
		if n := len(kept); n > 0 && kept[n-1].kind != kindEnd && kept[n-1].kind != kindBlockOpen {
			kept = append(kept, token{kind: kindEnd, text: t.text, pos: t.pos})
		}
	}
	for _, t := range scanned {
		switch n := len(kept); {
		case t.isLayout():
			continue
		case t.kind == kindEnd:
			endStatement(t)
			continue
		case t.kind == kindBlockClose:
			endStatement(t)
		case t.kind == kindClose && kept[n-1].text == "," && (kept[n-2].endsOperand() || kept[n-2].closes()):
			kept = kept[:n-1]
		case t.kind == kindKeyword && (t.text == "else" || t.text == "catch"):
			if n > 1 && kept[n-1].text == "\n" && kept[n-2].kind == kindBlockClose {
				kept = kept[:n-1]
			}
		}
		kept = append(kept, t)
	}
	endStatement(token{pos: end})
	return kept
}

func (b builder) at(pos lexer.Position) token { return b.tokens[pos.Offset] }

func (b builder) name(r *simpleRule) *Name {
	t := b.at(r.Token.Pos)
	if t.kind != kindName {
		bail(t.pos, "expected a name, found %s", describe(t))
	}
	return &Name{expr{t.pos}, t.text}
}

func (b builder) statements(rules []*statementRule) []Stmt {
	list := make([]Stmt, len(rules))
	for i, r := range rules {
		list[i] = b.statement(r)
	}
	return list
}

func (b builder) statement(r *statementRule) Stmt {
	first := b.at(r.Pos)
	at := stmt{first.pos}
	switch {
	case r.If != nil:
		return b.ifStatement(at, r.If)
	case r.While != nil:
		return &While{at, b.chain(r.While.Cond), b.statements(r.While.Body.Statements)}
	case r.For != nil:
		source := b.source(r.For.Source)
		return &For{at, source.Target, source.X, b.statements(r.For.Body.Statements)}
	case r.Try != nil:
		s := &Try{stmt: at, Body: b.statements(r.Try.Body.Statements), Handler: b.statements(r.Try.Handler.Statements)}
		if r.Try.Name != nil {
			s.Name = b.name(r.Try.Name)
		}
		return s
	case r.Jump:
		return &Jump{at, first.text}
	case r.Return != nil && r.Return.X == nil:
		return &Return{stmt: at}
	case r.Return != nil:
		return &Return{at, b.chain(r.Return.X)}
	case len(r.Assert) == 1:
		return &Assert{stmt: at, Cond: b.chain(r.Assert[0])}
	case len(r.Assert) == 2:
		return &Assert{at, b.chain(r.Assert[0]), b.chain(r.Assert[1])}
	case r.Import != nil:
		return b.importStatement(at, r.Import)
	case r.Outer != nil:
		s := &Outer{stmt: at}
		for _, name := range r.Outer {
			s.Names = append(s.Names, b.name(name))
		}
		return s
	}
	return b.assignment(at, r.Assign)
}

func (b builder) ifStatement(at stmt, r *ifRule) Stmt {
	branch := func(r *branchRule) Branch { return Branch{b.chain(r.Cond), b.statements(r.Body.Statements)} }
	s := &If{stmt: at, Branches: []Branch{branch(r.First)}}
	for _, rest := range r.Rest {
		switch {
		case s.Else != nil:
			bail(b.at(rest.Pos).pos, "this if already has its else")
		case rest.Branch != nil:
			s.Branches = append(s.Branches, branch(rest.Branch))
		default:
			s.Else = b.statements(rest.Block.Statements)
		}
	}
	return s
}

func (b builder) importStatement(at stmt, words []*simpleRule) Stmt {
	s := &Import{stmt: at}
	if t := b.at(words[0].Token.Pos); t.kind == kindString && len(t.parts) == 1 {
		s.Path, s.IsFile = t.parts[0].text, true
		s.As = &Name{expr{t.pos}, strings.TrimSuffix(path.Base(s.Path), path.Ext(s.Path))}
	} else {
		s.As = b.name(words[0])
		s.Path = s.As.Text
	}
	if len(words) == 2 {
		s.As = b.name(words[1])
	}
	if name := s.As.Text; name == "" || span(name, isWordRune) != name || isDigit(rune(name[0])) {
		bail(s.As.Pos, "this module needs a name: import %q as m", s.Path)
	}
	return s
}

func (b builder) assignment(at stmt, r *assignRule) Stmt {
	if r.Right != nil {
		op := b.at(r.Op.Pos)
		s := &Assign{stmt{op.pos}, canonical(strings.TrimSuffix(op.text, "=")), b.chain(r.Left), b.chain(r.Right)}
		checkTarget(s.Target, true)
		if _, several := s.Target.(*List); several && s.Op != "" {
			bail(op.pos, "%s changes one variable at a time", op.text)
		}
		if f, ok := s.Value.(*Func); ok {
			if name, ok := s.Target.(*Name); ok {
				f.Name = name.Text
			}
		}
		return s
	}
	only := r.Left.First
	if only != nil && only.Func != nil && only.Func.Name != nil && b.at(only.Pos).text == "fn" && only.Suffixes == nil && r.Left.Rest == nil {
		name := b.name(only.Func.Name)
		f := b.function(at.Pos, only.Func)
		f.Name = name.Text
		return &Assign{stmt: at, Target: name, Value: f}
	}
	return &ExprStmt{at, b.chain(r.Left)}
}

// checkTarget rejects what cannot be assigned to. Loops allow only names, not items or fields.
func checkTarget(target Expr, allowParts bool) {
	switch target := target.(type) {
	case *Name:
		return
	case *Index, *Field:
		if allowParts {
			return
		}
	case *List:
		for _, item := range target.Items {
			checkTarget(item, allowParts)
		}
		return
	case *Call:
		bail(target.Pos, "%s", hintFunction)
	}
	bail(target.Position(), "expected a variable to assign to; compare with ==")
}

// source builds "targets in X". Several targets stand for a list of them.
func (b builder) source(r *sourceRule) Clause {
	targets := make([]Expr, len(r.Targets))
	for i, t := range r.Targets {
		targets[i] = b.chain(&chainRule{First: t})
		checkTarget(targets[i], false)
	}
	if len(targets) > 1 {
		return Clause{&List{expr{targets[0].Position()}, targets}, b.chain(r.X)}
	}
	return Clause{targets[0], b.chain(r.X)}
}
