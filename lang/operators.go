package lang

import "desc/internal/base/fault"

// climber applies precedence to a flat chain of operands and operators.
type climber struct {
	builder
	operand *operandRule // the next one to build
	cursor  int          // index of its first token that is not yet used
	rest    []*linkRule
	depth   int
}

func (b builder) chain(r *chainRule) Expr {
	if r.First == nil {
		return simple(b.at(r.Pos))
	}
	c := climber{builder: b, operand: r.First, cursor: r.First.Pos.Offset, rest: r.Rest}
	x := c.climb(levelArrow)
	if len(c.rest) > 0 {
		bail(c.peek().pos, "this else has no if; a choice is written a if condition else b")
	}
	return x
}

func canonical(op string) string {
	switch {
	case op == "**":
		return "^"
	case len(op) > len("not") && op[:len("not")] == "not":
		return "not in" // however it was spaced
	}
	return op
}

// peek returns the next infix operator, or the zero token.
func (c *climber) peek() token {
	if len(c.rest) == 0 {
		return token{}
	}
	t := c.at(c.rest[0].Pos)
	t.text = canonical(t.text)
	return t
}

func (c *climber) advance() {
	c.operand, c.rest = c.rest[0].X, c.rest[1:]
	c.cursor = c.operand.Pos.Offset
}

// climb builds the longest expression whose operators bind at least as tightly as level.
func (c *climber) climb(level int) Expr {
	if c.depth++; c.depth > maxNesting {
		err := syntaxError(c.tokens[c.cursor].pos, "operators are nested more than %d deep", maxNesting)
		err.Kind = fault.Limit
		panic(err)
	}
	defer func() { c.depth-- }()

	x := c.first(level)
	for infixLevel(c.peek().text) >= level {
		op := c.peek()
		at := expr{op.pos}
		switch opLevel := infixLevel(op.text); opLevel {
		case levelArrow:
			bail(op.pos, "expected parameters before ->, as in v -> v^2 or (a, b) -> a + b")
		case levelConditional:
			x = c.conditional(at, x)
		case levelCompare:
			x = c.comparison(at, x)
		case levelPower:
			c.advance()
			x = &Binary{at, op.text, x, c.climb(levelSign)}
		default:
			c.advance()
			x = &Binary{at, op.text, x, c.climb(opLevel + 1)}
		}
	}
	return x
}

// first builds an operand, with the prefix operator or the arrow that it may bring.
func (c *climber) first(level int) Expr {
	t := c.tokens[c.cursor]
	switch {
	case t.kind == kindPrefix && t.text == "not":
		if level > levelNot {
			bail(t.pos, "put brackets around this not and its operand")
		}
		c.cursor++
		return &Unary{expr{t.pos}, t.text, c.climb(levelNot)}
	case t.kind == kindPrefix:
		c.cursor++
		return &Unary{expr{t.pos}, t.text, c.climb(levelSign)}
	case c.peek().text == "->" && level <= levelArrow && c.operand.Suffixes == nil && (t.kind == kindName || t.text == "("):
		f := &Func{expr: expr{t.pos}, Params: []Param{{Name: &Name{expr{t.pos}, t.text}}}}
		if t.text == "(" {
			f.Params = c.parameters(c.operand.Group)
		}
		c.advance()
		body := c.climb(levelArrow)
		f.Body = []Stmt{&Return{stmt{body.Position()}, body}}
		return f
	}
	return c.primary(t, c.operand)
}

func (c *climber) conditional(at expr, then Expr) Expr {
	c.advance()
	cond := c.climb(levelOr)
	if c.peek().text != "else" {
		bail(at.Pos, "this if needs an else: a if condition else b")
	}
	c.advance()
	return &Conditional{at, cond, then, c.climb(levelArrow)}
}

func (c *climber) comparison(at expr, first Expr) Expr {
	x := &Comparison{expr: at, First: first}
	for infixLevel(c.peek().text) == levelCompare {
		op := c.peek()
		c.advance()
		x.Links = append(x.Links, Link{op.pos, op.text, c.climb(levelCompare + 1)})
	}
	return x
}
