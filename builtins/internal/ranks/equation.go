package ranks

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/models"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
	"desc/internal/rank/equation"
	"desc/runtime"
)

var reportHelp = reportAttrs.Describe("report on an equation",
	"It prints as `desc rank` does. Unless the equation is a conic, "+
		"it is also the rank interval of the Jacobian, with all its fields.")

var rankOfEquationBuiltin = bind.Builtin{
	Sig: "rank(equation, points = [], search = true, effort = 0, primes = [], certify = false)",
	Help: "The rank of the Jacobian, and whether the equation has a rational point. The equation is text, a " +
		"polynomial " +
		"that is to vanish, a list of two of these, or a model of degree 2, 3 or 4. The points are those of the " +
		"equation.",
	Example: `r = rank("3x^3 + 4y^3 + 5z^3"); [r.upper, r.soluble, r.obstructions]`, Output: "[0, false, []]",
	Run: bind.Fn6(rankOfEquation),
}

// equationArg is an equation as a script gives it: text, or else polynomials.
type equationArg struct {
	text   string
	system *curvetext.System
	primes []*big.Int // those that a model knows
}

func asEquation(ctx context.Context, v runtime.Value) (q equationArg, ok bool, err error) {
	if holder, ok := v.(models.Value); ok {
		q, err = equationOfModel(ctx, holder.Model())
		return q, err == nil, err
	}
	items := []runtime.Value{v}
	if list, ok := v.(*runtime.List); ok && list.Len() > 0 {
		items = list.Items
	}
	var texts []string
	var forms []poly.Poly
	for _, item := range items {
		if text, ok := item.(runtime.Str); ok {
			texts = append(texts, string(text))
		} else if f, ok := algebra.AsPoly(item); ok && f.Degree() > 0 {
			forms = append(forms, f.Map(nf.Elem.Lowest))
		}
	}
	if len(forms) == len(items) {
		return equationArg{system: curvetext.SystemOf(forms...)}, true, nil
	}
	return equationArg{text: strings.Join(texts, " and ")}, len(texts) == len(items), nil
}

func equationOfModel(ctx context.Context, m model.Model) (equationArg, error) {
	var forms []poly.Poly
	switch m := m.(type) {
	case *quartic.Quartic:
		forms = append(forms, poly.Var("y").Pow(2).Sub(poly.Univariate(m.G, "x")))
	case *cubic.Covering:
		forms = append(forms, m.Form)
	case *quadrics.Covering:
		forms = m.Forms()
	default:
		return equationArg{}, fault.New(fault.Unsupported,
			"the model must be a quartic over Q, a plane cubic or a pair of quadrics; jacobian(C) gives the curve "+
				"of any other")
	}
	e, err := m.(model.Covering).Target(ctx)
	if err != nil {
		return equationArg{}, err
	}
	return equationArg{system: &curvetext.System{Text: m.String(), Forms: forms}, primes: e.Primes.Known()}, nil
}

// read returns a curve that has a Model, even if it is given by a label or by its coefficients.
func (q equationArg) read(ctx context.Context) (curvetext.Curve, error) {
	reader := curvetext.Reader{Models: true, KeepModel: true}
	if q.system == nil {
		c, err := reader.Read(q.text)
		if err != nil || c.Model != nil {
			return c, err
		}
		e, err := ec.FromText(ctx, c)
		if err != nil {
			return c, err
		}
		left, right := e.Sides()
		reader.Field = c.Field
		return reader.FromSystem(&curvetext.System{Text: e.Equation(), Forms: []poly.Poly{left.Sub(right)}})
	}
	k, err := curves.CurveField(ctx, slices.Concat(seq.Map(q.system.Forms, poly.Poly.Coeffs)...)...)
	if err != nil {
		return curvetext.Curve{}, err
	}
	if k != nf.Q {
		reader.Field = k
	}
	return reader.FromSystem(q.system)
}

// knownPrimes proves the given primes, and adds those that a model knows.
func (q equationArg) knownPrimes(ctx context.Context, primes []*big.Int) (*arith.Primes, error) {
	known, err := algebra.KnownPrimes(ctx, primes)
	if err != nil {
		return nil, err
	}
	for _, p := range q.primes {
		known.Trust(p)
	}
	return known, nil
}

func rankOfEquation(ctx context.Context, q equationArg, points []runtime.Value, search bool, effort int,
	primes []*big.Int, certify bool) (runtime.Value, error) {
	c, err := q.read(ctx)
	if err != nil {
		return nil, err
	}
	known, err := bind.Unpack[[][]nf.Elem](ctx, runtime.NewList(seq.Map(points, asPair)...), 1)
	if err != nil {
		return nil, err
	}
	for _, a := range slices.Concat(known...) {
		if k := a.Lowest().Field(); k != nf.Q && (c.Field == nil || !c.Field.Contains(k)) {
			return nil, fault.New(fault.Value, "the coordinate %.200s does not lie in the field of the equation", a)
		}
	}
	trusted, err := q.knownPrimes(ctx, primes)
	if err != nil {
		return nil, err
	}
	opts, done := progressOptions(ctx, effort)
	defer done()
	opts.NoSearch, opts.Certify = !search, certify
	known = seq.Map(known, func(p []nf.Elem) []nf.Elem { return seq.Map(p, nf.Elem.Lowest) })
	r, err := equation.Solve(ctx, c, known, trusted.Known(), opts)
	switch {
	case r == nil:
		return nil, err
	case r.Rank == nil:
		return reportValue{r}, err
	}
	return jacobianValue{rankValue{r.Rank}, reportValue{r}}, r.Rank.Stopped(err)
}

var reportAttrs = bind.Attrs[*equation.Report]{
	bind.Attr("equation", "The equation, as it was written.", func(r *equation.Report) string { return r.Model.Text }),
	bind.Attr("variables", "Their names, in the order of the coordinates: x, y, z and then the alphabet.",
		func(r *equation.Report) []string { return r.Model.Variables() }),
	bind.Attr("soluble", "Whether it has a rational point, or nil if that is open.",
		func(r *equation.Report) runtime.Value {
			if soluble, known := r.IsSoluble(); known {
				return runtime.Bool(soluble)
			}
			return runtime.Nil
		}),
	bind.Attr("equation_points",
		"Some of its rational points, and all if the rank is 0. One at infinity has a further coordinate 0.",
		func(r *equation.Report) [][]nf.Elem { return r.Points }),
	bind.Attr("obstructions", "The places at which it has no point, with 0 for the real place.",
		func(r *equation.Report) []*big.Int { return seq.Map(r.Obstructions, local.Place.Number) }),
	bind.Attr("parametrisation",
		"For a conic with a point, three forms in s and t that give all its points; otherwise nil.",
		func(r *equation.Report) runtime.Value { return models.ListOrNil(r.Parametrisation) }),
	bind.Attr("jacobian", "The curve whose rank is bounded, or nil for a conic.", func(r *equation.Report) *ec.Curve {
		if r.Rank == nil {
			return nil
		}
		return r.Rank.Curve
	}),
	bind.Attr("formulas", "The x and y on the Jacobian as rational functions of the variables, or nil without a point.",
		func(r *equation.Report) runtime.Value { return quotientsOrNil(r.Formulas, r.Model.Variables()) }),
	bind.Attr("inverse_formulas", "The variables as rational functions of the x and y on the Jacobian, or nil.",
		func(r *equation.Report) runtime.Value { return quotientsOrNil(r.Inverse, []string{"x", "y"}) }),
}

func quotientsOrNil(ratios []poly.Ratio, vars []string) runtime.Value {
	if ratios == nil {
		return runtime.Nil
	}
	return bind.ValueOf(algebra.Quotients(ratios, vars))
}

// ReportRecord adds to a record the fields that stand for a report in JSON, after those of its rank.
func ReportRecord(record *runtime.Record, r *equation.Report) *runtime.Record {
	for _, a := range reportAttrs {
		value, _ := a.Read(context.Background(), r) // none of them can fail
		if a.Name == "soluble" || a.Name != "jacobian" && value != runtime.Nil {
			record.Set(a.Name, value)
		}
	}
	return record
}

// reportValue is the answer for a conic, and the part of that for genus one which is not about the rank.
type reportValue struct{ report *equation.Report }

func (reportValue) Type() string             { return "report on an equation" }
func (v reportValue) String() string         { return v.report.String() }
func (v reportValue) Brief() string          { return v.report.Summary() }
func (v reportValue) Fields() runtime.Fields { return reportAttrs.Of(v.report) }

func (v reportValue) JSON(context.Context) (runtime.Value, error) {
	return ReportRecord(new(runtime.Record), v.report), nil
}

// jacobianValue is the rank interval of a Jacobian, with the report on its equation.
type jacobianValue struct {
	rankValue
	about reportValue
}

func (v jacobianValue) Type() string   { return v.about.Type() }
func (v jacobianValue) String() string { return v.about.String() }
func (v jacobianValue) Brief() string  { return v.about.Brief() }

func (v jacobianValue) FieldNames() []string {
	return slices.Concat(v.Fields().FieldNames(), v.about.Fields().FieldNames())
}

func (v jacobianValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	if value, err := v.about.Fields().Field(ctx, name); value != nil || err != nil {
		return value, err
	}
	return v.Fields().Field(ctx, name)
}

func (v jacobianValue) JSON(context.Context) (runtime.Value, error) {
	return ReportRecord(RankRecord(new(runtime.Record), v.r), v.about.report), nil
}
