package lang

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// primary builds an operand that starts at the token t, with its calls, indices and fields.
func (b builder) primary(t token, r *operandRule) Expr {
	var x Expr
	switch {
	case r.Func != nil && r.Func.Name != nil:
		bail(t.pos, "a function with a name is a statement of its own; here write fn(a) { ... }")
	case r.Func != nil:
		x = b.function(t.pos, r.Func)
	case t.text == "(":
		x = b.parenthesised(t, r.Group)
	case t.text == "[":
		x = b.list(t, r.Group)
	case t.text == "{":
		x = b.braced(t, r.Group)
	default:
		x = simple(t)
	}
	for _, suffix := range r.Suffixes {
		x = b.suffix(x, suffix)
	}
	return x
}

func simple(t token) Expr {
	at := expr{t.pos}
	switch {
	case t.kind == kindName:
		return &Name{at, t.text}
	case t.kind == kindString:
		return template(t)
	case isDigit(rune(t.text[0])):
		digits := strings.ReplaceAll(t.text, "_", "") // the scanner passed only digits
		if n, err := strconv.ParseInt(digits, 10, 64); err == nil {
			return &Number{at, big.NewInt(n)}
		}
		n, _ := new(big.Int).SetString(digits, 10)
		return &Number{at, n}
	}
	return &Constant{at, t.text}
}

func template(t token) Expr {
	at := expr{t.pos}
	if len(t.parts) == 1 {
		return &Text{at, t.parts[0].text}
	}
	x := &Template{expr: at}
	for _, part := range t.parts {
		if part.code == nil {
			x.Parts = append(x.Parts, &Text{at, part.text})
			continue
		}
		var only *ExprStmt
		if list := parseTokens(slices.Clone(part.code), Pos{t.pos.Source, part.code[len(part.code)-1].end()}); len(list) == 1 {
			only, _ = list[0].(*ExprStmt)
		}
		if only == nil {
			bail(part.code[0].pos, `expected one expression between the braces; write \{ for a brace itself`)
		}
		x.Parts = append(x.Parts, formatted(only.X, part.spec))
	}
	return x
}

func formatted(x Expr, spec string) Expr {
	if spec == "" {
		return x
	}
	parts := formatSpec().FindStringSubmatch(spec)
	width, _ := strconv.Atoi(parts[2]) // 0 if there is none
	places, err := strconv.Atoi(parts[3])
	if err != nil {
		places = -1
	}
	return &Formatted{expr{x.Position()}, x, parts[1], width, places}
}

func (b builder) suffix(x Expr, r *suffixRule) Expr {
	if r.Field != nil {
		name := b.name(r.Field)
		return &Field{name.expr, x, name.Text}
	}
	open := b.at(r.Group.Pos)
	if open.text == "(" {
		return b.call(x, open, r.Group)
	}
	indices := b.plainItems(r.Group, "a slice is L[2..4], with both ends included")
	if len(indices) == 0 || r.Group.Clauses != nil {
		bail(open.pos, "expected an index between the brackets")
	}
	for _, index := range indices { // M[i, j] is M[i][j]
		x = &Index{expr{open.pos}, x, index}
	}
	return x
}

func (b builder) call(f Expr, open token, r *groupRule) Expr {
	if _, ok := f.(*Number); ok {
		bail(open.pos, "a product needs its *, as in 2*(x + 1)")
	}
	x := &Call{expr: expr{open.pos}, Func: f}
	switch f.(type) {
	case *Name, *Field:
		x.Pos = f.Position()
	}
	if r.Clauses != nil { // sum(v^2 for v in L)
		x.Args = []Expr{b.list(open, r)}
		return x
	}
	for _, item := range r.Items {
		left := b.chain(item.Left)
		if item.Right == nil {
			if x.Names != nil {
				bail(left.Position(), "arguments with names come last")
			}
			if len(r.Items) == 1 && looksLikeProduct(f, left) {
				bail(open.pos, "a product needs its *, as in x*(x + 1); to compose polynomials, name the first and write f(x + 1)")
			}
			x.Args = append(x.Args, left)
			continue
		}
		name, ok := left.(*Name)
		switch op := b.at(item.Op.Pos); {
		case !ok:
			bail(op.pos, "expected the name of an argument before %s; compare with ==", op.text)
		case op.text == "=":
			bail(op.pos, "name an argument with a colon: %s: value", name.Text)
		case slices.Contains(x.Names, name.Text):
			bail(name.Pos, "the argument %s is given twice", name.Text)
		}
		x.Args, x.Names = append(x.Args, b.chain(item.Right)), append(x.Names, name.Text)
	}
	return x
}

// plainItems builds items that may have no ":" or "=", and gives the hint for a colon.
func (b builder) plainItems(r *groupRule, colonHint string) []Expr {
	items := make([]Expr, len(r.Items))
	for i, item := range r.Items {
		if item.Right != nil {
			op := b.at(item.Op.Pos)
			if op.text == "=" {
				bail(op.pos, "compare with ==; a single = assigns")
			}
			bail(op.pos, "%s", colonHint)
		}
		items[i] = b.chain(item.Left)
	}
	return items
}

func (b builder) parenthesised(open token, r *groupRule) Expr {
	if r.Clauses != nil {
		return b.list(open, r)
	}
	items := b.plainItems(r, "a record is written in braces: {dim: 2}")
	if len(items) != 1 {
		bail(open.pos, "expected one value in round brackets; several go in a list: [a, b]")
	}
	return items[0]
}

func (b builder) list(open token, r *groupRule) Expr {
	if list := b.data[r.Pos.Offset]; list != nil {
		return list
	}
	at := expr{open.pos}
	items := b.plainItems(r, hintList)
	if r.Clauses != nil {
		if len(items) != 1 {
			bail(open.pos, "%s", hintList)
		}
		return &Comprehension{expr: at, Value: items[0], Clauses: b.clauses(r.Clauses)}
	}
	// As in Magma and GP, [1..n] lists the numbers; [(1..n)] is a list that holds a range.
	if len(items) == 1 && r.Items[0].Left.Rest != nil {
		if numbers, ok := items[0].(*Binary); ok && numbers.Op == ".." {
			return &Comprehension{expr: at, Value: &Name{at, "_"}, Clauses: []Clause{{&Name{at, "_"}, numbers}}}
		}
	}
	return &List{at, items}
}

func (b builder) clauses(rules []*clauseRule) []Clause {
	clauses := make([]Clause, len(rules))
	for i, r := range rules {
		if r.For != nil {
			clauses[i] = b.source(r.For)
		} else {
			clauses[i].X = b.chain(r.If)
		}
	}
	return clauses
}

// braced builds a record if the keys are bare names, and otherwise a map.
func (b builder) braced(open token, r *groupRule) Expr {
	at := expr{open.pos}
	var keys, values []Expr
	var names []string
	for _, item := range r.Items {
		if item.Right == nil || item.Op.Value != ":" {
			bail(open.pos, "expected a record {dim: 2} or a map {1: 2}; for a set use unique([a, b]), and for a body of statements fn(a) { ... }")
		}
		key := b.chain(item.Left)
		if name, ok := key.(*Name); ok && b.at(item.Left.Pos).kind == kindName {
			if slices.Contains(names, name.Text) {
				bail(name.Pos, "the field %s is given twice", name.Text)
			}
			names = append(names, name.Text)
		}
		keys, values = append(keys, key), append(values, b.chain(item.Right))
	}
	switch {
	case r.Clauses != nil && len(keys) != 1:
		bail(open.pos, "a map is built with {k: f(k) for k in L}")
	case r.Clauses != nil:
		return &Comprehension{at, keys[0], values[0], b.clauses(r.Clauses)}
	case names == nil:
		return &Map{at, keys, values}
	case len(names) < len(keys):
		bail(open.pos, "this mixes a record's fields with a map's keys; to use a variable as a key write (%s): value", names[0])
	}
	return &Record{at, names, values}
}

func (b builder) function(pos Pos, r *funcRule) *Func {
	return &Func{expr: expr{pos}, Params: b.parameters(r.Params), Body: b.statements(r.Body.Statements)}
}

func (b builder) parameters(r *groupRule) []Param {
	if open := b.at(r.Pos); open.text != "(" || r.Clauses != nil {
		bail(open.pos, "expected parameters in round brackets")
	}
	var params []Param
	for i, item := range r.Items {
		left := b.chain(item.Left)
		name, ok := left.(*Name)
		switch {
		case !ok:
			bail(left.Position(), "expected the name of a parameter")
		case slices.ContainsFunc(params, func(p Param) bool { return p.Name.Text == name.Text }):
			bail(name.Pos, "there are two parameters called %s", name.Text)
		case item.Right == nil && i > 0 && params[i-1].Default != nil:
			bail(name.Pos, "parameters with defaults come last")
		case item.Right != nil && item.Op.Value != "=":
			bail(b.at(item.Op.Pos).pos, "a default is written %s = value", name.Text)
		}
		params = append(params, Param{Name: name})
		if item.Right != nil {
			params[i].Default = b.chain(item.Right)
		}
	}
	return params
}
