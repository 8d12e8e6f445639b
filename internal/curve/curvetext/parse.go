// Package curvetext reads elliptic curves and their points as people paste and save them. Whatever could
// be read in two ways is refused. It does not ask whether a curve is singular.
package curvetext

import (
	"math/big"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

// Reader says what a text may hold. The zero value reads Weierstrass equations over Q.
type Reader struct {
	Field  *nf.Field // if not nil, curves are over this extension of Q, and numbers may use its generator
	Models bool      // take other equations in x and y too
	// KeepModel gives a Model to an equation in Weierstrass form too.
	KeepModel bool
	Remark    func(string) // if not nil, is told what a file holds besides curves

	// AnyField lets a text name a function field or a finite field. Numbers in the second are read as their lifts to
	// characteristic 0.
	AnyField  bool
	Parameter string // if not "", curves are over the rational functions in this variable

	alias          string   // a coordinate that stands for the generator in lists
	characteristic *big.Int // of the finite field that the text has named
}

// Curve is what a text gives: coefficients, a label to look up in Cremona's tables, or another model.
type Curve struct {
	Points         []Point  // those that the text gives with the curve
	Characteristic *big.Int // not nil if the curve is the reduction of this one modulo that prime
	Family         *Family  // not nil if the curve is over a function field; it then has the coefficients

	Ainvs [5]nf.Elem
	Label string    // such as "24060f1", or "" if there are coefficients
	Field *nf.Field // nil for Q
	Model *Model    // nil unless the text is an equation that is not in Weierstrass form

	Written *System // nil unless the text is made of equations
}

const (
	cremona        = `[1-9]\d*[a-z]+[1-9]\d*`
	lmfdb          = `[1-9]\d*\.[a-z]+\d*`
	lmfdbOverField = `\d+\.\d+\.\d+\.\d+-\d+\.\d+-[A-Za-z]+\d*`
	rationals      = `(?:Rational +Field|RationalField\(\)|Rationals\(\)|Integers\(\)|the rationals|QQ|ZZ|Q)`
	curveName      = `[A-Za-z]\w*?(?:_\{[^{}]*\})?"*(?:\([-\w ,/]*\))?(?: */ *Q)?`

	maxText = 16 << 20
)

var (
	labelled   = anchored(`"?((?i:` + cremona + `))"? *(?:\)|[,;. ]*$)`)
	otherLabel = anchored(`"?(` + lmfdb + `|` + lmfdbOverField + `|[1-9]\d*[a-w]+)"? *(?:\)|[,;. ]*$)`)

	prompt        = anchored(`sage:|(?:\([\d:]+\) *)?(?:gp *)?>+|\?|%\d+ *=`)
	naming        = anchored(curveName + ` *:=?|[A-Wa-w]\w* *= *([[(][^A-Za-z]*$|\[ *[A-Z]|"|[A-Za-z]{4,})`)
	tableStart    = anchored(`"?(?:(?i:` + cremona + `|` + lmfdb + `)|\d+ +[A-Za-z]+ *\d+)"?(?: *[:,;|] *| +|(\[))`)
	dictionary    = anchored(`\{.*?"ainvs" *: *`) // of Python, or JSON with some liberty
	constructor   = anchored(`(EllipticCurve|elliptic_curve|ellinit|ellfromeqn|curve) *\((?: *` + rationals + ` *,)?`)
	printed       = anchored(`(?i)Elliptic +Curve +(?:defined +by|with +equation)`)
	overQ         = anchored(`(?i:over) +` + rationals + `(?: *$| *[.,;"])`)
	ending        = anchored(`[,;. ]*$`)
	bareNumbers   = anchored(`"?[-+ ]*\d[^=xyXY]*$`)
	overFieldList = anchored(`\[[^=]*$`)
	bracketed     = anchored(`[[({<][^=xyXY]*$|\[[^=xyXY]*?\]|\[ *[A-Z]`)
)

// Read returns the curve in a list of coefficients, an equation, a constructor or a printed curve of
// Magma, Sage or GP, a line of Cremona's tables, or a label, alone or as in EllipticCurve("11a1").
func (r Reader) Read(text string) (Curve, error) { return r.readAt(text, 1) }

// Read reads a Weierstrass equation over Q.
func Read(text string) (Curve, error) { return Reader{}.Read(text) }

func (r Reader) readAt(text string, firstLine int) (Curve, error) {
	if curve, ok, err := r.readJSON(text, firstLine); ok {
		return curve, err
	}
	r, text, err := r.cutField(text)
	if err != nil {
		return Curve{}, err
	} else if r.Parameter != "" {
		family, err := r.family(text)
		return Curve{Family: family}, err
	}
	p := r.parser(text, firstLine)
	for p.match(prompt) != nil {
	}
	if groups := p.match(naming); groups != nil {
		p.at -= len(groups[1])
	}
	var curve Curve
	switch {
	case p.match(dictionary) != nil:
		curve.Ainvs = p.list(p.peek() == '[')
		if !dictionaryRest.MatchString(p.text[p.at:]) || len(meaningfulKey.FindAllString(p.text, 2)) > 1 {
			p.fail(p.at, fault.Syntax, "this is not JSON, so it may hold nothing but one curve over Q")
		}
		p.at = len(p.text)
	case !p.sees(labelled) && !p.sees(otherLabel) && p.sees(tableStart):
		curve = p.tableLine()
	default:
		curve = p.curve(false)
	}
	if p.finish(); p.err != nil {
		return Curve{}, p.err
	}
	curve.Field, curve.Characteristic = p.Field, p.characteristic
	return curve, nil
}

func (p *parser) finish() {
	if p.match(ending) == nil {
		p.expected("the end of the curve")
	}
}

func (r Reader) parser(text string, firstLine int) *parser {
	p := &parser{Reader: r, letters: map[string]int{}, maxLetters: 3, maxDegree: 6}
	if len(text) > maxText {
		text, p.err = "", fault.New(fault.Limit, "the text of a curve or of its points is limited to %d MB", maxText>>20)
	}
	p.plain, p.symbols = newPlain(text, firstLine), r.generators()
	return p
}

// tableLine reads a label and a curve. After five coefficients in brackets, the line goes on with the
// rank, the torsion and the like, and in Cremona's allgens with generators [x:y:z].
func (p *parser) tableLine() Curve {
	p.at -= len(p.match(tableStart)[1])
	if !p.sees(tableList) {
		return p.curve(false)
	}
	p.take(`"`)
	ainvs := p.list(true)
	curve := Curve{Ainvs: ainvs}
	for p.match(tableCell); p.peek() == '['; p.match(tableCell) {
		switch {
		case p.sees(tableList):
			p.fail(p.at, fault.Value, "this line holds another curve: write one on each line")
		case p.sees(tablePoint):
			curve.Points = append(curve.Points, p.point("]"))
		default:
			p.at++
		}
	}
	if p.peek() != 0 {
		p.expected("only numbers after the coefficients")
	}
	return curve
}

var (
	tableList      = anchored(`"?\[[^][,]*(?:,[^][,]*){4}\]`)
	tableCell      = anchored(`[]\d ,;:./"|+eE-]*`)
	tablePoint     = anchored(`\[[-\d /]+:[-\d /]+:[-\d /]+\]`)
	dictionaryRest = newPattern(`\}[,;. ]*$`)
	meaningfulKey  = newPattern(`"(?:ainvs|field|curves)" *:`)
	quotedText     = anchored(`"[^"]*"[ );,.]*$`)
)

// curve reads any form that can stand alone or as the argument of a constructor.
func (p *parser) curve(isArgument bool) (curve Curve) {
	p.peek()
	at := p.at
	for _, label := range []lazyPattern{labelled, otherLabel} {
		if groups := p.match(label); groups != nil {
			if p.at -= len(groups[0]) - len(strings.TrimSuffix(groups[0], ")")); label() == otherLabel() {
				p.fail(at, fault.Value, "%s %s", groups[1], explainLabel(groups[1]))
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
	case p.sees(bracketed) && !p.seesForm() || p.Field != nil && p.sees(overFieldList):
		curve.Ainvs = p.list(true)
	case p.sees(bareNumbers) && !strings.ContainsAny(p.text[at:], "uvUV") && !p.seesForm():
		curve.Ainvs = p.list(false)
	default:
		p.match(printed)
		p.peek()
		at = p.at
		s := p.system()
		if isArgument && len(s.Variables()) == 1 && !strings.Contains(p.text[at:], "=") {
			s = SystemOf(p.magmaPair(s.Forms[0]))
		}
		if p.sees(overField) {
			if groups := p.match(overQ); groups == nil {
				p.fail(p.at, fault.Unsupported, "text gives only curves over Q, or over a number field as desc prints it, and this one is %s", p.quote(p.at))
			} else if strings.HasSuffix(groups[0], `"`) {
				p.at--
			}
		}
		curve = p.fromSystem(at, s)
	}
	return curve
}

// explainLabel says what a label is that Cremona's tables do not have.
func explainLabel(label string) string {
	switch {
	case strings.Contains(label, "-"):
		return "is an LMFDB label over a number field; give the field and the coefficients, which are on its page"
	case isDigit(label[len(label)-1]):
		return "is an LMFDB label, and LMFDB numbers its curves differently from Cremona; give the coefficients or the Cremona label, both of which are on its page"
	case strings.Contains(label, "."):
		return "is the LMFDB label of an isogeny class; give the coefficients or the Cremona label of one of its curves"
	}
	return "is the label of an isogeny class; its first curve is " + label + "1"
}

var (
	otherField = anchored(`(?:[A-Za-z]{2,} *\([^()]*\)|[A-Z]\w*) *, *\[`)
	fieldName  = anchored(`[KLF]\b`)
	gpField    = anchored(`, *[A-Za-z]\w* *\)`)
	gpFlag     = anchored(`, *1 *\)`)
)

func (p *parser) constructed() Curve {
	name := p.match(constructor)[1]
	if p.Field != nil && p.match(fieldName) != nil {
		p.need(",")
	} else if p.sees(otherField) {
		p.fail(p.at, fault.Unsupported, "text gives only curves over Q unless the field is given apart, and this one is over %s", p.quote(p.at))
	}
	p.depth++
	curve := p.curve(name == "EllipticCurve")
	switch {
	case name == "ellinit" && p.match(gpFlag) != nil:
	case name == "ellinit" && p.Field != nil && p.match(gpField) != nil:
	case p.peek() == ',':
		p.fail(p.at, fault.Unsupported, "text gives only curves over Q unless the field is given apart, so %s can have no further argument", name)
	default:
		p.need(")")
	}
	return curve
}
