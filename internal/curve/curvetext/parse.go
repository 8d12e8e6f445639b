// Package curvetext reads elliptic curves over Q as people paste and save them. Whatever could be
// read in two ways is refused. It does not ask whether a curve is singular.
package curvetext

import (
	"math/big"
	"regexp"
	"strings"

	"desc/internal/base/fault"
)

// Curve is what a text gives: coefficients, or else a label to look up in Cremona's tables.
type Curve struct {
	Ainvs [5]*big.Rat
	Label string // such as "24060f1", or "" if there are coefficients
}

const (
	cremona   = `[1-9]\d*[a-z]+[1-9]\d*`
	lmfdb     = `[1-9]\d*\.[a-z]+\d*`
	rationals = `(?:Rational +Field|RationalField\(\)|Rationals\(\)|Integers\(\)|the rationals|QQ|ZZ|Q)`
	curveName = `[A-Za-z]\w*?(?:_\{[^{}]*\})?"*(?:\([-\w ,/]*\))?(?: */ *Q)?`

	maxText = 1 << 20
)

var (
	labelled   = anchored(`"?((?i:` + cremona + `))"? *(?:\)|[,;. ]*$)`)
	otherLabel = anchored(`"?(` + lmfdb + `|[1-9]\d*[a-w]+)"? *(?:\)|[,;. ]*$)`)

	prompt      = anchored(`sage:|(?:\([\d:]+\) *)?(?:gp *)?>+|\?|%\d+ *=`)
	naming      = anchored(curveName + ` *:=?|[A-Wa-w]\w* *= *([[(][^A-Za-z]*$|\[ *[A-Z]|"|[A-Za-z]{4,})`)
	tableStart  = anchored(`"?(?:(?i:` + cremona + `|` + lmfdb + `)|\d+ +[A-Za-z]+ *\d+)"?(?: *[:,;|] *| +|(\[))`)
	jsonStart   = anchored(`\{.*?"ainvs" *: *`)
	constructor = anchored(`(EllipticCurve|elliptic_curve|ellinit|ellfromeqn|curve) *\((?: *` + rationals + ` *,)?`)
	printed     = anchored(`(?i)Elliptic +Curve +(?:defined +by|with +equation)`)
	overQ       = anchored(`(?i:over) +` + rationals + `(?: *$| *[.,;"])`)
	ending      = anchored(`[,;. ]*$`)
	bareNumbers = anchored(`"?[-+ ]*\d[^=xyXY]*$`)
	bracketed   = anchored(`[[({<][^=xyXY]*$|\[[^=xyXY]*?\]|\[ *[A-Z]`)
)

// Read returns the curve in a list of coefficients, an equation, a constructor or a printed curve of
// Magma, Sage or GP, a line of Cremona's tables, or a label, alone or as in EllipticCurve("11a1").
func Read(text string) (Curve, error) { return read(text, 1) }

func read(text string, firstLine int) (Curve, error) {
	p := newParser(text, firstLine)
	for p.match(prompt) != nil {
	}
	if groups := p.match(naming); groups != nil {
		p.at -= len(groups[1])
	}
	var curve Curve
	switch {
	case p.match(jsonStart) != nil:
		curve.Ainvs, p.at = p.list(p.peek() == '['), len(p.text)
	case !p.sees(labelled) && !p.sees(otherLabel) && p.sees(tableStart):
		curve = p.tableLine()
	default:
		curve = p.curve(false)
	}
	if p.match(ending) == nil {
		p.expected("the end of the curve")
	}
	if p.err != nil {
		return Curve{}, p.err
	}
	return curve, nil
}

func newParser(text string, firstLine int) *parser {
	if len(text) > maxText {
		return &parser{plain: newPlain("", firstLine), err: fault.New(fault.Limit, "the text of a curve is limited to %d MB", maxText>>20)}
	}
	return &parser{plain: newPlain(text, firstLine), letters: map[string]int{}}
}

// tableLine reads a label and a curve. After five coefficients in brackets, the line goes on with the
// rank, torsion, points and the like.
func (p *parser) tableLine() Curve {
	p.at -= len(p.match(tableStart)[1])
	if !p.sees(tableList) {
		return p.curve(false)
	}
	p.take(`"`)
	ainvs := p.list(true)
	if p.match(tableRest) == nil {
		p.expected("only numbers after the coefficients")
	}
	return Curve{Ainvs: ainvs}
}

var (
	tableList  = anchored(`"?\[[^],]*(?:,[^],]*){4}\]`)
	tableRest  = anchored(`[][\d ,;:./"|+eE-]*$`)
	quotedText = anchored(`"[^"]*"[ );,.]*$`)
)

// curve reads any form that can stand alone or as the argument of a constructor.
func (p *parser) curve(isArgument bool) (curve Curve) {
	p.peek()
	at := p.at
	for _, label := range []*regexp.Regexp{labelled, otherLabel} {
		if groups := p.match(label); groups != nil {
			if p.at -= len(groups[0]) - len(strings.TrimSuffix(groups[0], ")")); label == otherLabel {
				p.fail(at, fault.Value, "%s is not a label in Cremona's form, such as 11a1; "+
					"LMFDB numbers its curves differently, so give the coefficients or the Cremona label", groups[1])
			}
			return Curve{Label: strings.ToLower(groups[1])}
		}
	}
	switch {
	case p.depth > maxNesting:
		p.fail(at, fault.Limit, "this is nested more than %d deep", maxNesting)
	case p.sees(constructor):
		return p.constructed()
	case p.sees(quotedText):
		p.at++
		p.depth++
		curve = p.curve(false)
		p.need(`"`)
	case p.sees(bracketed):
		curve.Ainvs = p.list(true)
	case p.sees(bareNumbers) && !strings.ContainsAny(p.text[at:], "uvUV"):
		curve.Ainvs = p.list(false)
	default:
		p.match(printed)
		p.peek()
		at = p.at
		f := p.equation()
		if isArgument && len(f.Vars()) == 1 && !strings.Contains(p.text[at:], "=") {
			f = p.magmaPair(f)
		}
		if p.sees(overField) {
			if groups := p.match(overQ); groups == nil {
				p.fail(p.at, fault.Unsupported, "only curves over Q are supported, and this one is %s", p.quote(p.at))
			} else if strings.HasSuffix(groups[0], `"`) {
				p.at--
			}
		}
		curve.Ainvs = p.weierstrass(at, f)
	}
	return curve
}

var (
	otherField = anchored(`(?:[A-Za-z]{2,} *\([^()]*\)|[A-Z]\w*) *, *\[`)
	gpFlag     = anchored(`, *1 *\)`)
)

func (p *parser) constructed() Curve {
	name := p.match(constructor)[1]
	if p.sees(otherField) {
		p.fail(p.at, fault.Unsupported, "only curves over Q are supported, and this one is over %s", p.quote(p.at))
	}
	p.depth++
	curve := p.curve(name == "EllipticCurve")
	switch {
	case name == "ellinit" && p.match(gpFlag) != nil:
	case p.peek() == ',':
		p.fail(p.at, fault.Unsupported, "only curves over Q are supported, so %s can have no further argument", name)
	default:
		p.need(")")
	}
	return curve
}
