package curvetext

import (
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

const (
	maxDigits  = 100_000
	maxNesting = 100
	maxTerms   = 200_000 // in a product, before they are collected

	nowhere = -1 // the place of an error in equations that were not given as text
)

// parser reads a plain text from left to right. After the first error it sees only the end of the text.
type parser struct {
	Reader
	*plain
	at      int
	err     error
	depth   int
	inList  bool           // within a list, where letters are errors, and so is "1 -2", which may lack a comma
	letters map[string]int // the variables, each with the place where it first occurs

	symbols    map[string]poly.Poly // names with a value, such as the generator of a field
	maxLetters int
	maxDegree  int // of a product, whose terms may still cancel

	fractions    bool        // whether variables may be divided by
	denominators []poly.Poly // those that have been, made monic

	// flat lets x3 mean x^3, as in text copied from a PDF. It is off if the text has brackets or products,
	// because (x + 1)2 could then be a square that lost its exponent too.
	flat bool
}

func (p *parser) fail(at int, kind fault.Kind, format string, args ...any) poly.Poly {
	switch {
	case p.err != nil:
	case at == nowhere:
		p.err = fault.New(kind, format, args...)
	default:
		p.err = p.errorAt(at, kind, format, args...)
	}
	p.at = len(p.text)
	return poly.Poly{}
}

func (p *parser) expected(what string) poly.Poly {
	p.peek()
	return p.fail(p.at, fault.Syntax, "expected %s, found %s", what, p.quote(p.at))
}

// peek skips spaces and returns the next byte, or 0 at the end.
func (p *parser) peek() byte {
	for ; p.at < len(p.text); p.at++ {
		if p.text[p.at] != ' ' {
			return p.text[p.at]
		}
	}
	return 0
}

func (p *parser) sees(pattern lazyPattern) bool {
	return p.peek() != 0 && pattern.MatchString(p.text[p.at:])
}

// match takes the text that fits an anchored pattern, and returns it with its groups, or nil.
func (p *parser) match(pattern lazyPattern) []string {
	p.peek()
	groups := pattern.FindStringSubmatch(p.text[p.at:])
	if groups != nil {
		p.at += len(groups[0])
	}
	return groups
}

func (p *parser) take(token string) bool {
	found := (p.peek() != 0 || token == "") && strings.HasPrefix(p.text[p.at:], token)
	if found {
		p.at += len(token)
	}
	return found
}

func (p *parser) need(token string) {
	if !p.take(token) {
		p.expected(token)
	}
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|32 && c|32 <= 'z' }

func (p *parser) sum() poly.Poly {
	sum := p.product()
	for c := p.peek(); c == '+' || c == '-'; c = p.peek() {
		at := p.at
		if p.inList && p.text[at-1] == ' ' && !strings.HasPrefix(p.text[at+1:], " ") {
			return p.fail(at, fault.Syntax, "is a comma missing before %s?", p.quote(at))
		}
		if sum = sum.Add(p.product()); bits(sum) > p.maxBits() {
			return p.tooLarge(at)
		}
	}
	return sum
}

var (
	closers       = map[byte]string{'(': ")", '[': "]", '{': "}"}
	signedOrPower = anchored(`\( *-|\([^()]*\) *\^`)
	afterEquation = anchored(`(?i:over|and)\b`)
	overField     = anchored(`(?i:over)\b`)
)

func (p *parser) product() poly.Poly {
	product, divided, divisor := p.signed(), false, poly.Poly{}
	for {
		c, at := p.peek(), p.at
		var factor poly.Poly
		switch {
		case p.take("*"):
			factor, divided = p.signed(), false
		case p.take("/"):
			divisor, divided = p.signed(), true
			factor = p.reciprocal(at, divisor)
		case isDigit(c):
			return p.fail(at, fault.Syntax, "a sign, a comma or a ^ is missing before %s", p.quote(at))
		case isLetter(c) && !p.sees(afterEquation) || c == '\\' || closers[c] != "":
			// A number here could be a divisor, a mixed fraction or the number of the equation.
			start := p.text[at:]
			factor = p.power()
			isNumber := factor.Degree() < 1 && (divided || !isLetter(c) && !signedOrPower.MatchString(start))
			if isNumber || divided && divisor.Degree() > 0 { // 1/xy could be y/x
				return p.fail(at, fault.Syntax, "%s could be read in two ways: write the * before it, or remove it", p.quote(at))
			}
		default:
			return product
		}
		product = p.multiply(at, product, factor)
	}
}

func bits(f poly.Poly) int { return slices.Max(append(seq.Map(f.Coeffs(), nf.Elem.Bits), 0)) }

// maxBits lets a number that is written out have any length. It bounds what powers and products may add.
func (p *parser) maxBits() int { return maxDigits*10/3 + 8*len(p.source) }

func (p *parser) tooLarge(at int) poly.Poly {
	return p.fail(at, fault.Limit, "this number has more than %d digits, the limit unless it is written out", maxDigits)
}

func (p *parser) tooHigh(at, limit int) poly.Poly {
	return p.fail(at, fault.Value, "the degree is too high: the limit is %d", limit)
}

func (p *parser) multiply(at int, f, g poly.Poly) poly.Poly {
	switch {
	case f.Degree()+g.Degree() > p.maxDegree:
		return p.tooHigh(at, p.maxDegree)
	case len(f.Terms())*len(g.Terms()) > maxTerms:
		return p.fail(at, fault.Limit, "this product has more than %d terms, the limit", maxTerms)
	case bits(f)+bits(g) > p.maxBits():
		return p.tooLarge(at)
	}
	return f.Mul(g)
}

func (p *parser) reciprocal(at int, f poly.Poly) poly.Poly {
	switch c, constant := f.Constant(); {
	case !constant && p.fractions:
		return p.divideByVariables(at, f)
	case !constant:
		return p.fail(at, fault.Value, "only numbers can be divided by")
	case c.IsZero():
		return p.fail(at, fault.Value, "division by zero")
	default:
		return poly.Const(c.Inv())
	}
}

// nested runs a step that may come back to itself.
func (p *parser) nested(step func() poly.Poly) poly.Poly {
	if p.depth++; p.depth > maxNesting {
		return p.fail(p.at, fault.Limit, "this is nested more than %d deep", maxNesting)
	}
	defer func() { p.depth-- }()
	return step()
}

func (p *parser) signed() poly.Poly {
	switch {
	case p.take("-"):
		return p.nested(p.signed).Neg()
	case p.take("+"):
		return p.nested(p.signed)
	}
	return p.power()
}

func (p *parser) power() poly.Poly {
	base := p.nested(p.atom)
	p.peek()
	at := p.at
	if !p.take("^") && !p.take("**") {
		return base
	}
	exponent, constant := p.nested(p.signed).Constant()
	if !constant || !exponent.IsInt() {
		return p.fail(at, fault.Value, "an exponent must be an integer")
	} else if exponent.Sign() < 0 {
		base = p.reciprocal(at, base)
	}
	n, power := new(big.Int).Abs(exponent.Num()), poly.Const(nf.Int(1))
	if n.BitLen() > 32 {
		return p.tooLarge(at)
	}
	for i := n.BitLen() - 1; i >= 0; i-- {
		if power = p.multiply(at, power, power); n.Bit(i) == 1 {
			power = p.multiply(at, power, base)
		}
	}
	return power
}

func (p *parser) atom() poly.Poly {
	c, at := p.peek(), p.at
	switch value, length := p.symbol(); {
	case isDigit(c):
		return p.number()
	case length > 0:
		p.at += length
		return value
	case p.Field != nil && p.match(gpResidue) != nil:
		return p.residue(at)
	case isLetter(c) && !p.inList:
		return p.variable()
	case closers[c] != "":
		p.at++
		inside := p.sum()
		p.need(closers[c])
		return inside
	case p.take(`\frac`):
		above := p.fractionPart()
		return p.multiply(at, above, p.reciprocal(at, p.fractionPart()))
	case p.inList && p.Field != nil:
		return p.expected("a number or the generator " + p.Field.Name())
	case p.inList:
		return p.expected("a rational number")
	}
	return p.expected("a number or a variable")
}

// fractionPart reads an argument of \frac, where a digit without braces stands alone.
func (p *parser) fractionPart() poly.Poly {
	if c := p.peek(); isDigit(c) {
		p.at++
		return poly.Const(nf.Int(int(c - '0')))
	}
	return p.nested(p.atom)
}

var (
	numeral = anchored(`(\d+)(\.\d+)?`)
	rounded = anchored(`\d+(?:[.,]\d*)? ?[eE][-+]?\d+`)
)

// exactDigits is the number of digits that a spreadsheet or a float keeps.
const exactDigits = 15

func (p *parser) number() poly.Poly {
	at := p.at
	if groups := p.match(rounded); groups != nil {
		return p.fail(at, fault.Value, "%.40s is a rounded number, as a spreadsheet writes one, and its digits are lost; "+
			"keep coefficients as text, and write an exact power as 10^n", groups[0])
	}
	groups := p.match(numeral)
	switch digits, decimals := groups[1], groups[2]; {
	case decimals == ".000" && len(digits) <= 3 && digits != "0":
		return p.fail(at, fault.Value, "%s may be %s or %[2]s000; write it without the point", groups[0], digits)
	case decimals != "" && (len(digits) > exactDigits || strings.Trim(decimals, ".0") != ""):
		return p.fail(at, fault.Value, "%.40s is a decimal, which may have been rounded; write an integer or a fraction", groups[0])
	case len(digits) > 1 && digits[0] == '0':
		return p.fail(at, fault.Syntax, "%.40s starts with 0: is it part of a longer number? Write numbers without separators", digits)
	}
	n, _ := new(big.Int).SetString(groups[1], 10)
	return poly.Const(nf.Big(n))
}

var (
	word         = anchored(`[A-Za-z]{3,}`)
	lostExponent = anchored(`[xyzXYZ][23]\b`)
)

func (p *parser) variable() poly.Poly {
	at, name := p.at, p.text[p.at:p.at+1]
	if found := word.FindString(p.text[at:]); strings.ContainsFunc(found, p.isStrange) {
		return p.fail(at, fault.Syntax, "%.20q has no meaning in an equation", found)
	}
	if _, seen := p.letters[name]; !seen {
		if len(p.letters) == p.maxLetters {
			return p.strayLetter(name, at)
		}
		p.letters[name] = at
	}
	if p.flat && p.sees(lostExponent) {
		p.at += 2
		return poly.Var(name).Pow(int(p.text[at+1] - '0'))
	}
	p.at++
	return poly.Var(name)
}

// isStrange reports whether a letter is neither a usual coordinate nor a variable that has occurred. Where other
// models are allowed, it is enough that it stands alone further on.
func (p *parser) isStrange(letter rune) bool {
	if _, seen := p.letters[string(letter)]; seen || strings.ContainsRune("xyzXYZ", letter) {
		return false
	}
	words := strings.FieldsFunc(p.text[p.at:], func(c rune) bool { return !isLetter(byte(c)) })
	return !p.Models || !slices.Contains(words, string(letter))
}

// strayLetter blames the first letter that is unlikely to be a coordinate.
func (p *parser) strayLetter(name string, at int) poly.Poly {
	usual := func(name string) bool { return strings.Contains("xyXY", name) }
	for other, first := range p.letters {
		if !usual(other) && (usual(name) || first < at) {
			name, at = other, first
		}
	}
	return p.fail(at, fault.Value, "%s is neither a number nor one of the two coordinates; give it a value", name)
}
