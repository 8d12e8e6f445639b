package curvetext

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
)

var (
	identifier = regexp.MustCompile(`[A-Za-z]\w*`)
	described  = anchored(`Q\(\w+\) +with\b`) // as desc prints a field
	// fieldClause is how desc and Sage end a curve over a number field. Sage names the generator apart.
	fieldClause = regexp.MustCompile(`\sover\s+(?:(Q\(\w+\)\s+with\s[^"]*)|Number\s+Field\s+in\s+(\w+)\s+with\s+defining\s+polynomial\s([^"]*))$`)
)

// Over returns the reader for curves over Q[t]/(f), given the text of f. The generator is named by the
// variable of f. If that is x, y or z, it is named a, and the variable stands for it only in lists.
// Whether f is irreducible is not asked.
func (r Reader) Over(text string) (Reader, error) { return r.overNamed(text, "") }

func (r Reader) overNamed(text, name string) (_ Reader, err error) {
	p := Reader{}.parser(text, 1)
	p.match(described)
	variables := slices.Compact(identifier.FindAllString(p.text[p.at:], -1))
	if len(variables) != 1 {
		return r, fault.New(fault.Syntax, "expected a polynomial in one variable, such as w^2 - 2")
	}
	variable := variables[0]
	p.symbols, p.maxDegree = map[string]poly.Poly{variable: poly.Var(variable)}, nf.MaxDegree
	f, _ := p.equation().Dense()
	if p.finish(); p.err != nil {
		return r, p.err
	}
	if name, r.alias = cmp.Or(name, variable), ""; len(name) == 1 && strings.Contains("xyzXYZ", name) {
		name, r.alias = "a", name
	}
	if f.Degree() == 1 {
		return r, fault.New(fault.Value, "a number field other than Q needs a polynomial of degree 2 or more")
	}
	r.Field, err = nf.New(nf.Q, f, name)
	return r, err
}

// cutField takes a final clause that names a number field off a text, and returns the reader for the rest.
func (r Reader) cutField(text string) (_ Reader, rest string, err error) {
	if !strings.Contains(text, "with") { // quicker than the pattern
		return r, text, nil
	}
	groups := fieldClause.FindStringSubmatch(text)
	if groups == nil {
		return r, text, nil
	}
	if r, err = r.overNamed(groups[1]+groups[3], groups[2]); err != nil {
		err = fmt.Errorf("the field, %w", err)
	}
	return r, strings.TrimSuffix(text, groups[0]), err
}

// symbol returns the value of the name ahead and its length, or 0 if none of the symbols stands there.
func (p *parser) symbol() (poly.Poly, int) {
	if p.inList && p.alias != "" && strings.HasPrefix(p.text[p.at:], p.alias) {
		return poly.Const(p.Field.Gen()), len(p.alias)
	}
	for name, value := range p.symbols {
		rest, ok := strings.CutPrefix(p.text[p.at:], name)
		// A single letter may run into a coordinate, as in ax.
		if ok && (rest == "" || !isLetter(rest[0]) && !isDigit(rest[0]) || len(name) == 1 && strings.IndexByte("xyXY", rest[0]) >= 0) {
			return value, len(name)
		}
	}
	return poly.Poly{}, 0
}

var gpResidue = anchored(`Mod\(`)

// residue reads the rest of GP's Mod(element, modulus), whose modulus must be that of the field.
func (p *parser) residue(at int) poly.Poly {
	element := p.sum()
	p.need(",")
	if modulus := p.sum(); !modulus.IsZero() {
		return p.fail(at, fault.Value, "this Mod is not an element of the field %s", p.Field)
	}
	p.need(")")
	return element
}
