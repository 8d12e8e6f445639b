package lang

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// This file words syntax errors. Most come from the habits of Magma, GP and Python,
// and for those the message gives the spelling that desc uses.

const (
	hintFunction = "define a function with fn f(a, b) { ... }, or write a -> a^2"
	hintBlock    = "a block is written in braces, as in if n > 0 { ... } or for v in 1..n { ... }"
	hintComment  = "a comment starts with #"
	hintLoop     = "a loop is written for v in 1..n { ... } or while condition { ... }"
	hintTry      = "errors are caught by try { ... } catch e { ... }"
	hintList     = "a list is built with [f(v) for v in L if p(v)]"
)

var foreignSymbols = []struct{ symbol, hint string }{
	{":=", "assign with =, not :="},
	{"&&", "write and, not &&"},
	{"||", "write or, not ||"},
	{"&+", "write sum(L), not &+L"},
	{"&*", "write product(L), not &*L"},
	{"&", "write and, not &"},
	{"|", "write or, not |; " + hintList},
	{"<>", "write !=, not <>"},
	{"===", "write ==, not ==="},
	{"=>", "a function is written a -> a^2, and a comparison a >= b"},
	{"++", "write n += 1, not n++"},
	{"...", "a range has two dots, as in 1..n"},
	{"/*", hintComment},
	{`\\`, hintComment},
	{`\`, "the integer quotient is a // b; a line goes on after an operator or inside brackets"},
	{"'", `a string is written in double quotes: "text"`},
	{"“", `a string is written in plain double quotes: "text"`},
	{"`", "a field is read with a dot, as in r.dim"},
	{"~", "lists are changed in place without ~, as in append(L, v)"},
	{"?", "for a choice write a if condition else b; for help, ?name at the prompt or desc doc NAME"},
	{"−", "this is a typographic minus; write -"},
	{"²", "write ^2, not ²"},
	{"³", "write ^3, not ³"},
	{"×", "write *, not ×"},
	{"·", "write *, not ·"},
}

// symbolHint returns a message if rest begins with a symbol from another language.
func symbolHint(rest string, last token) string {
	for _, f := range foreignSymbols {
		if rest[0] == f.symbol[0] && strings.HasPrefix(rest, f.symbol) {
			return f.hint
		}
	}
	switch {
	case rest[0] == '!' && !strings.HasPrefix(rest, "!="):
		if last.endsOperand() && strings.HasPrefix(strings.TrimLeft(rest[1:], " "), "[") {
			return "write point(E, x, y), not E![x, y]"
		}
		if last.endsOperand() {
			return "write factorial(n), not n!; numbers move into a larger ring without !"
		}
		return "write not, in place of !"
	case strings.HasPrefix(rest, "//") && !last.endsOperand():
		return hintComment + "; // is the integer quotient"
	case rest[0] == '%' && !last.endsOperand():
		return "the last value at the prompt is _, not %"
	case strings.HasPrefix(rest, "--") && last.endsOperand():
		if after := strings.TrimLeft(rest[2:], " "); after == "" || strings.ContainsAny(after[:1], "\n;}") {
			return "write n -= 1, not n--"
		}
	}
	return ""
}

var decimalTail = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\.\d+)?([eE][-+]?\d+)?`) })

// numberHint returns a message if the text after an integer makes it a decimal or a product.
func numberHint(digits, after string) string {
	next, _ := utf8.DecodeRuneInString(after)
	if next != '.' && !unicode.IsLetter(next) {
		return ""
	}
	tail := decimalTail().FindString(after)
	if i := strings.IndexAny(tail, "eE"); i >= 0 {
		return fmt.Sprintf(`write %s with a power of ten, such as 3*10^%s, or real("%[1]s") for a real number`, digits+tail, strings.TrimPrefix(tail[i+1:], "+"))
	}
	if q, ok := new(big.Rat).SetString(digits + tail); ok && tail != "" {
		return fmt.Sprintf(`write %s, not %s, or real("%[2]s") for a real number`, q.RatString(), digits+tail)
	}
	if word := span(after, isWordRune); word != "" {
		return fmt.Sprintf("write %s*%s: a product needs its *", digits, word)
	}
	return ""
}

var foreignWords = map[string]string{
	"def": hintFunction, "function": hintFunction, "func": hintFunction, "procedure": hintFunction, "lambda": hintFunction,
	"elif": "write else if, not elif", "elseif": "write else if, not elseif",
	"then": hintBlock, "do": hintBlock, "end": hintBlock,
	"repeat": hintLoop, "until": hintLoop, "to": hintLoop,
	"by":     "a range with a step is steps(a, b, step)",
	"except": hintTry, "finally": hintTry,
	"raise": `raise an error with error("text")`, "throw": `raise an error with error("text")`,
	"eq": "write ==, not eq", "ne": "write !=, not ne", "lt": "write <, not lt", "le": "write <=, not le",
	"gt": "write >, not gt", "ge": "write >=, not ge", "is": "write ==, not is",
	"mod": "write %, not mod", "div": "write //, not div", "cat": "join lists or strings with +, not cat",
	"notin": "write not in",
	"print": "print takes brackets: print(value)", "printf": `values go inside the string: print("n = {n}")`,
	"global": "write outer, not global", "nonlocal": "write outer, not nonlocal",
	"let": "a variable needs no declaration: name = value", "var": "a variable needs no declaration: name = value",
	"local": "a variable needs no declaration: name = value",
	"from":  "write import families, then families.z9", "load": `write import "file.desc"`,
}

// explain words the error for a parse that stopped at tokens[at].
func explain(tokens []token, at int) string {
	start := statementStart(tokens, at)
	found, previous, first := tokens[at], token{}, tokens[start]
	if at > 0 {
		previous = tokens[at-1]
	}
	for _, t := range []token{found, previous} {
		if hint, ok := foreignWords[t.text]; ok {
			return hint
		}
	}
	in := enclosing(tokens, at)
	isHeader := first.kind == kindKeyword && slices.Contains([]string{"if", "while", "for", "fn", "try"}, first.text)
	switch {
	case first.text == "for" && !slices.ContainsFunc(tokens[start:at], func(t token) bool { return t.text == "in" }):
		return hintLoop
	case found.text == ":" && in.text == "[":
		return "a slice is L[2..4], with both ends included; " + hintList
	case in.text == "[" && (found.text == ".." || previous.text == ".."):
		return "a range needs both ends; L[2..-1] runs to the last item"
	case in.text == "[" && found.text == ";":
		return "rows are written as a list of lists: [[1, 2], [3, 4]]"
	case previous.text == "f" && found.kind == kindString:
		return `every string interpolates, so leave out the f: "n = {n}"`
	case found.kind == kindAssign && (isHeader || first.text == "assert"):
		return "compare with ==; a single = assigns"
	case found.kind == kindAssign:
		return "an assignment is a statement of its own; compare with =="
	case found.text == "else" || found.text == "catch":
		return found.text + " must follow the } of its block"
	case first.text == "try" && previous.kind == kindBlockClose:
		return hintTry
	case previous.kind == kindBlockClose && found.kind != kindEnd && !found.closes():
		return "expected a new line or ; after }, found " + describe(found)
	case isHeader && in.kind != kindOpen && (found.text == ":" || found.kind == kindEnd && !previous.isOperator()):
		return "expected { on this line: " + hintBlock
	case found.text == "," && in.kind != kindOpen && in.kind != kindRecordOpen:
		return "several values go in a list, as in [a, b] = pair or return [a, b]"
	case previous.text == "." && found.text == "<":
		return `x, y and z are ready, and vars("s", "t") makes more; a number field is K = field(f), with generator K.gen`
	case previous.text == "." || previous.text == "import" || previous.text == "outer":
		return fmt.Sprintf("expected a name after %s, found %s", previous.text, describe(found))
	case previous.endsOperand() && (found.kind == kindName || found.kind == kindLiteral || found.kind == kindString):
		return fmt.Sprintf("expected an operator such as *, or a comma, before %s", describe(found))
	case previous.isOperator():
		return fmt.Sprintf("expected a value after %s, found %s", previous.text, describe(found))
	}
	return "unexpected " + describe(found)
}

func describe(t token) string {
	switch {
	case t.text == "\n":
		return "end of line"
	case t.text == "":
		return "end of input"
	case t.kind == kindString:
		return "a string"
	case len(t.text) > 30:
		return string([]rune(t.text)[:5]) + "..."
	}
	return t.text
}

// walkBack returns the nearest index before at, outside any closed brackets, whose token satisfies stop; or -1.
func walkBack(tokens []token, at int, stop func(token) bool) int {
	depth := 0
	for i := at - 1; i >= 0; i-- {
		switch t := tokens[i]; {
		case depth == 0 && stop(t):
			return i
		case t.closes():
			depth++
		case t.opens() && depth > 0:
			depth--
		}
	}
	return -1
}

func statementStart(tokens []token, at int) int {
	return 1 + walkBack(tokens, at, func(t token) bool { return t.kind == kindEnd || t.kind == kindBlockOpen })
}

// enclosing returns the innermost bracket that is open at tokens[at].
func enclosing(tokens []token, at int) token {
	if i := walkBack(tokens, at, token.opens); i >= 0 {
		return tokens[i]
	}
	return token{}
}

// looksLikeProduct recognises x(x + 1) and (x + 1)(x - 1). Polynomials can be called, so these would
// run, and give a composition.
func looksLikeProduct(callee, argument Expr) bool {
	if sum, ok := argument.(*Binary); !ok || sum.Op != "+" && sum.Op != "-" {
		return false
	}
	if name, ok := callee.(*Name); ok {
		return name.Text == "x" || name.Text == "y" || name.Text == "z"
	}
	formula, ok := callee.(*Binary)
	return ok && formula.Op != "and" && formula.Op != "or"
}
