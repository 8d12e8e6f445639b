package output

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/models"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/runtime"
)

// exporter writes one value, which may be a list, as code for another system. Its parts share one
// field and one polynomial ring, which the statements in setup define.
type exporter struct {
	*dialect
	field      *nf.Field
	variables  []string // as desc calls them
	generators []string // of the tower, from the top; these and symbols are as the system calls them
	symbols    []string // the variables
	ground     string   // the name of the field
	taken      map[string]bool
	curves     map[string]string // the names of the curves of points, by their definitions
	setup      []string
}

func exportTo(d *dialect) bind.Implementation {
	return bind.Fn2(func(ctx context.Context, v runtime.Value, name string) (string, error) {
		if _, err := runtime.Text(ctx, v); err != nil { // it is too large, or contains itself
			return "", err
		}
		if name != "" && !asciiName.MatchString(name) {
			return "", fault.New(fault.Value, "%.60q is not a name: use letters, digits and _", name)
		}
		x := &exporter{dialect: d, field: nf.Q, ground: d.rationals, taken: map[string]bool{}, curves: map[string]string{}}
		if err := x.survey(ctx, v); err != nil {
			return "", err
		}
		if err := x.declare(ctx); err != nil {
			return "", err
		}
		text, err := x.value(ctx, v)
		if name != "" {
			text = name + d.assign + text + ";"
		}
		return strings.Join(append(x.setup, text), ";\n"), err
	})
}

// survey finds the field and the variables.
func (x *exporter) survey(ctx context.Context, v runtime.Value) (err error) {
	k, variables := nf.Q, []string(nil)
	switch v := v.(type) {
	case algebra.FieldValue:
		k = v.K
	case algebra.PolynomialValue:
		k, variables = v.F.Field(), v.F.Vars()
	case models.CubicValue:
		k, variables = v.C.Form.Field(), v.C.Form.Vars()
	case models.QuarticValue: // it is over Q, and is written without the common ring
	case curves.CurveValue:
		k = v.E.Field()
	case curves.PointValue:
		if k, err = algebra.FieldOf(append(v.Coordinates(), v.E.Disc)...); err != nil {
			return err
		}
	case algebra.MatrixValue:
		k = v.M.Field()
	case *runtime.List:
		return runtime.Each(ctx, v, func(item runtime.Value) error { return x.survey(ctx, item) })
	default:
		a, ok := algebra.AsElem(v)
		if !ok {
			return fault.New(fault.Type, "%s cannot be written for %s; numbers, fields, their elements, polynomials, matrices, curves, points, cubics, quartics and lists of them can",
				runtime.Describe(v), x.system)
		}
		k = a.Field()
	}
	for _, name := range variables {
		if !slices.Contains(x.variables, name) {
			x.variables = append(x.variables, name)
		}
	}
	x.field, err = algebra.CommonField(x.field, k)
	return err
}

var (
	asciiName = regexp.MustCompile(`^[A-Za-z]\w*$`)
	// safeName is no function or keyword in any of the systems, as theta, lambda and I are.
	safeName = regexp.MustCompile(`^[A-HJ-NP-Za-z]\d*$`)
)

// fresh returns a name like the given one that has no other meaning.
func (x *exporter) fresh(name string) string {
	if !asciiName.MatchString(name) {
		name = "v"
	} else if !safeName.MatchString(name) {
		name += "_"
	}
	for x.taken[name] {
		name += "_"
	}
	x.taken[name] = true
	return name
}

// declare names the variables and generators, and defines the field and the ring.
func (x *exporter) declare(ctx context.Context) error {
	slices.SortFunc(x.variables, poly.CompareNames)
	x.symbols = nf.Each(x.variables, x.fresh)
	var tower []*nf.Field
	for k := x.field; k != nf.Q; k = k.Base() {
		if k.Name() == "x" { // which GP needs for quartics
			x.taken["x"] = true
		}
		tower, x.generators = append(tower, k), append(x.generators, x.fresh(k.Name()))
	}
	x.setup = x.preamble(x.symbols, x.generators)
	for i, k := range slices.Backward(tower) {
		isField, err := k.IsField(ctx)
		if err != nil {
			return err
		}
		name := x.fresh("K")
		modulus := x.sum(poly.Univariate(k.Modulus(), "x"), []string{"x"}, x.generators[i:i+1])
		x.setup = append(x.setup, x.extension(extension{name, x.ground, x.generators[i], x.elements(k.Modulus()), modulus, isField}))
		x.ground = name
	}
	if x.ring != "" && len(x.symbols) > 0 {
		count := ""
		if len(x.symbols) > 1 {
			count = fmt.Sprint(", ", len(x.symbols))
		}
		x.setup = append(x.setup, fmt.Sprintf(x.ring, x.fresh("R"), strings.Join(x.symbols, ", "), x.ground, count))
	}
	return nil
}

// sum writes f, expanded as a polynomial over Q in the generators and the symbols for its variables.
func (x *exporter) sum(f poly.Poly, variables, symbols []string) string {
	var terms []nf.Term
	var expand func(a nf.Elem, powers []string)
	expand = func(a nf.Elem, powers []string) {
		if a.Field() == nf.Q {
			powers = slices.DeleteFunc(slices.Clone(powers), func(power string) bool { return power == "" })
			terms = append(terms, nf.Term{Coeff: a, Monomial: strings.Join(powers, "*")})
			return
		}
		level := 0
		for k := x.field; !k.Equal(a.Field()); k = k.Base() {
			level++
		}
		for i, c := range slices.Backward(a.Coeffs()) {
			expand(c, append([]string{nf.FormatPower(x.generators[level], i)}, powers...))
		}
	}
	for _, t := range f.TermsIn(variables) {
		var powers []string
		for i, n := range t.Exponents {
			powers = append(powers, nf.FormatPower(symbols[i], n))
		}
		expand(t.Coeff, powers)
	}
	return nf.FormatSum(terms)
}

func (x *exporter) element(a nf.Elem) string { return x.sum(poly.Const(a), nil, nil) }

func (x *exporter) elements(list []nf.Elem) string {
	return strings.Join(nf.Each(list, x.element), ", ")
}

func (x *exporter) value(ctx context.Context, v runtime.Value) (string, error) {
	switch v := v.(type) {
	case algebra.FieldValue:
		if !v.K.Equal(x.field) {
			return "", fault.New(fault.Unsupported, "a field cannot be written in one list with a larger one")
		}
		return x.fieldForm(x.ground, x.generators), nil
	case algebra.PolynomialValue:
		return x.sum(v.F, x.variables, x.symbols), nil
	case models.CubicValue:
		if len(x.variables) > 3 {
			return "", fault.New(fault.Unsupported, "a plane cubic cannot be written in one list with other variables than x, y and z")
		}
		return fmt.Sprintf(x.cubic, x.sum(v.C.Form, x.variables, x.symbols)), nil
	case models.QuarticValue:
		return fmt.Sprintf(x.quartic, x.elements(v.Q.G), v.Q.G.Format("x")), nil
	case curves.CurveValue:
		return x.curveForm(v.E), nil
	case curves.PointValue:
		return x.pointForm(v), nil
	case algebra.MatrixValue:
		var rows []string
		for _, row := range v.M.Rows() {
			rows = append(rows, x.elements(row))
		}
		_, columns := v.M.Shape()
		return x.matrix(x.ground, int(v.P), rows, columns), nil
	case *runtime.List:
		var items []string
		brackets := "[%s]"
		err := runtime.Each(ctx, v, func(item runtime.Value) error {
			if !sameUniverse(v.At(0), item) {
				brackets = x.mixedList
			}
			text, err := x.value(ctx, item)
			items = append(items, text)
			return err
		})
		return fmt.Sprintf(brackets, strings.Join(items, ", ")), err
	}
	a, _ := algebra.AsElem(v) // survey has refused all else
	return x.element(a), nil
}

func (x *exporter) curveForm(e *ec.Curve) string {
	return fmt.Sprintf(x.curve, x.ground, x.elements(e.Ainvs()))
}

func (x *exporter) pointForm(v curves.PointValue) string {
	definition := x.curveForm(v.E)
	if x.pointsNeedCurve && x.curves[definition] == "" {
		x.curves[definition] = x.fresh("E")
		x.setup = append(x.setup, x.curves[definition]+x.assign+definition)
	}
	if v.P.IsZero() {
		return x.curves[definition] + x.origin
	}
	return x.curves[definition] + fmt.Sprintf(x.point, x.elements(v.Coordinates()))
}

// sameUniverse reports whether Magma is sure to take two values in one sequence.
func sameUniverse(a, b runtime.Value) bool {
	if p, ok := a.(curves.PointValue); ok {
		q, ok := b.(curves.PointValue)
		return ok && p.E.Equal(q.E)
	}
	inRing := func(v runtime.Value) bool {
		_, isElement := algebra.AsElem(v)
		_, isPolynomial := v.(algebra.PolynomialValue)
		return isElement || isPolynomial
	}
	return inRing(a) && inRing(b)
}
