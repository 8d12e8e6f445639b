package curvetext

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
)

const describedField = `(?:Q|F_\d+)\([^()]*\)\s+with\s[^"]*|F_\d+|Q\([^()]*\)`

var (
	identifier = newPattern(`\pL[\pL\p{Nd}_]*`)
	// described is how desc prints a field: the characteristic if any, the generators, and their equations.
	described = newPattern(`^\s*(?:(?:Q|F_(\d+))\(([^()]*)\)\s+with\s((?s:.*))|F_(\d+)\s*)$`)
	// fieldClause is how desc and Sage end a curve over another field than Q. Sage names the generator apart.
	fieldClause = newPattern(`\sover\s+(?:(` + describedField +
		`)|Number\s+Field\s+in\s+(\w+)\s+with\s+defining\s+polynomial\s([^"]*))("?[\s),;.]*)$`)
)

// Over returns the reader for curves over a field, given as desc prints it or writes it in JSON, or as Q[t]/(f)
// by the text of f. The generator is then named by the variable of f. If that is x, y or z, it is named a, and
// the variable stands for it only in lists. Whether a polynomial is irreducible is not asked.
func (r Reader) Over(text string) (Reader, error) {
	if own, ok := r.overFunctions(text); ok {
		return own, nil
	}
	r.Parameter = ""
	if o, ok := readObject(text); ok {
		own, err := jsonField(o)
		r.Field, r.alias, r.characteristic = own.Field, "", nil
		return r, err
	}
	groups := described.FindStringSubmatch(text)
	if groups == nil {
		return r.overNamed(text, "")
	}
	r.Field, r.alias, r.characteristic = nil, "", nil
	if p := groups[1] + groups[4]; p != "" {
		if r.characteristic, _ = new(big.Int).SetString(p, 10); !r.AnyField {
			return r, fault.New(fault.Unsupported, "expected Q or a number field, not the finite field %.60s", text)
		}
	}
	if groups[4] != "" {
		return r, nil
	}
	return r.overTower(strings.Split(groups[2], ","), strings.Split(strings.TrimRight(groups[3], ",;. \n"), ","))
}

// overTower adjoins one generator after another.
func (r Reader) overTower(names, equations []string) (_ Reader, err error) {
	if len(names) != len(equations) || r.characteristic != nil && len(names) > 1 {
		return r, fault.New(fault.Syntax, "expected one equation for each generator")
	}
	for i := 0; i < len(names) && err == nil; i++ {
		name := strings.TrimSpace(names[i])
		var f nf.Poly
		if f, err = r.polynomial(equations[i], name); err == nil {
			r, err = r.extended(f, name)
		}
	}
	return r, err
}

func (r Reader) extended(modulus nf.Poly, name string) (_ Reader, err error) {
	if _, taken := r.generators()[name]; taken || name == "" || identifier.FindString(name) != name {
		return r, fault.New(fault.Value, "%.40q cannot be the name of a generator", name)
	}
	r.Field, err = nf.New(cmp.Or(r.Field, nf.Q), modulus, name)
	return r, err
}

// polynomial reads a polynomial or an equation in one variable over the reader's field.
func (r Reader) polynomial(text, variable string) (nf.Poly, error) {
	p := Reader{}.parser(text, 1)
	p.symbols, p.maxDegree, p.maxLetters = r.generators(), nf.MaxDegree, 0
	p.symbols[variable] = poly.Var(variable)
	f, _ := p.equation().Dense()
	p.finish()
	return f, p.err
}

func (r Reader) overNamed(text, name string) (Reader, error) {
	variables := slices.Compact(identifier.FindAllString(newPlain(text, 1).text, -1))
	if len(variables) != 1 {
		return r, fault.New(fault.Syntax, "expected a polynomial in one variable, such as w^2 - 2")
	}
	r.Field, r.alias, r.characteristic = nil, "", nil
	f, err := r.polynomial(text, variables[0])
	if err != nil {
		return r, err
	}
	if name = cmp.Or(name, variables[0]); len(name) == 1 && strings.Contains("xyzXYZ", name) {
		name, r.alias = "a", name
	}
	if f.Degree() == 1 {
		return r, fault.New(fault.Value, "a number field other than Q needs a polynomial of degree 2 or more")
	}
	return r.extended(f, name)
}

// cutField takes a final clause that names a field off a text, and returns the reader for the rest.
func (r Reader) cutField(text string) (_ Reader, rest string, err error) {
	at := strings.LastIndex(text, "over") // quicker than the pattern
	if at < 1 {
		return r, text, nil
	}
	groups := fieldClause.FindStringSubmatch(text[at-1:])
	switch {
	case groups == nil:
		return r, text, nil
	case strings.HasPrefix(groups[1], "Q(") && !described.MatchString(groups[1]):
		own, ok := r.overFunctions(groups[1])
		if !ok {
			return r, text, nil // the parser refuses it
		}
		r = own
	case groups[1] != "":
		r, err = r.Over(groups[1])
	default:
		r, err = r.overNamed(groups[3], groups[2])
	}
	if err != nil {
		err = fmt.Errorf("the field, %w", err)
	}
	return r, strings.TrimSuffix(text, groups[0]) + groups[4], err
}

// curveOver returns a curve with the reader's field, and no coefficients yet.
func (r Reader) curveOver() Curve { return Curve{Field: r.Field, Characteristic: r.characteristic} }

// generators returns those of the reader's field, and of the fields below it, by name.
func (r Reader) generators() map[string]poly.Poly {
	values := map[string]poly.Poly{}
	for k := r.Field; k != nil && k != nf.Q; k = k.Base() {
		values[k.Name()] = poly.Const(k.Gen())
	}
	return values
}

// symbol returns the value of the longest name ahead and its length, or 0 if none of the symbols stands there.
func (p *parser) symbol() (value poly.Poly, length int) {
	if p.inList && p.alias != "" && strings.HasPrefix(p.text[p.at:], p.alias) {
		return poly.Const(p.Field.Gen()), len(p.alias)
	}
	for name, candidate := range p.symbols {
		rest, ok := strings.CutPrefix(p.text[p.at:], name)
		isCoordinate := !p.inList && p.Field != nil && (name == "x" || name == "y")
		if !ok || isCoordinate || len(name) < length {
			continue
		}
		// A single letter may run into a coordinate, as in ax.
		if rest == "" || !isLetter(rest[0]) && !isDigit(rest[0]) || len(name) == 1 && strings.IndexByte("xyXY", rest[0]) >= 0 {
			value, length = candidate, len(name)
		}
	}
	return value, length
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
