package descents

import (
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/models"
	"desc/builtins/internal/show"
	"desc/internal/algebra/poly"
	"desc/internal/curve/ec"
	"desc/internal/descent/fielddescent"
	"desc/internal/model"
	"desc/runtime"
)

const threeOverField = curves.RootTwo + "S = selmer(isogenies(curve([0, 900], over: K), 3)[1].dual); "

// OverFields declares the values of descent over a number field. Its groups come from selmer and cohomology, as over Q.
func OverFields() bind.Subject {
	return bind.Subject{Title: "Descent over number fields", Intro: "Over a number field, `selmer(E, 2)` and `selmer(phi)` for degrees 2 and 3 give " +
		"these values. See [Number fields](curves.md#number-fields-and-finite-fields).", Conversions: []bind.Conversion{
		bind.Produces(func(c *fielddescent.Plane) runtime.Value { return fieldPlaneValue{c} }),
	}, Types: []bind.TypeHelp{
		selmerAttrs.Describe("Selmer group over a number field", "`c in S` takes a class or a representative, and a loop runs through all its classes."),
		cohomologyAttrs.Describe("cohomology group over a number field", "H^1(K, E[2]) or H^1(K, E[phi]). `a in H` asks whether an element represents a class."),
		classAttrs.Describe("class over a number field", "A class of such a group, with `*`, `/`, `^`, and `==` up to p-th powers."),
		localGroupAttrs.Describe("local cohomology group of a number field", "The group at a place of K, and the image of the local points."),
		localClassAttrs.Describe("local class of a number field", "A class at a place of K, with `*`, `/`, `^` and `==`."),
		fieldPlaneAttrs.Describe("cubic covering over a number field", "The covering of a class for a 3-isogeny. Its points are lists [x, y, z]."),
	}, Builtins: []bind.Builtin{{
		Sig: "localise(c, v)", Help: "The class at a place of the number field.",
		Example: threeOverField + "[localise(S.class(10), p).is_trivial for p in [3, 5]]", Output: "[true, false]",
		Run: bind.Fn2(localise),
	}}}
}

// fieldPlaneValue is the covering of a class for a 3-isogeny.
type fieldPlaneValue struct{ c *fielddescent.Plane }

var fieldPlaneAttrs = bind.Attrs[fieldPlaneValue]{
	bind.Attr("form", "The cubic form in x, y and z.", func(v fieldPlaneValue) poly.Poly { return v.c.Equation.Form }),
	bind.Attr("curve", "The curve that it covers, the codomain of the isogeny.", func(v fieldPlaneValue) *ec.Curve { return v.c.Map.Curve }),
	bind.Attr("map_forms", "Three cubic forms [X, Y, Z] that map it to the point (X/Z, Y/Z).", func(v fieldPlaneValue) [3]poly.Poly { return v.c.Map.Forms }),
	bind.MethodAttr[fieldPlaneValue]("map(P)", "The image of a point [x, y, z].", bind.Fn2(models.ImageOf[fieldPlaneValue])),
}

func (v fieldPlaneValue) Model() model.Model     { return v.c }
func (fieldPlaneValue) Type() string             { return "cubic covering over a number field" }
func (v fieldPlaneValue) String() string         { return v.c.String() }
func (v fieldPlaneValue) Fields() runtime.Fields { return fieldPlaneAttrs.Of(v) }

func (v fieldPlaneValue) LaTeX() string {
	return show.Over(v.c.Equation.String(), v.c.Map.Curve.Field())
}

func (v fieldPlaneValue) Export(x *show.Exporter) show.Code {
	x.Include(v.c.Map.Curve.Field())
	return x.Format(show.Forms{GP: "%s", Sage: "Curve(%s)", Magma: "GenusOneModel(%s)"}, x.Polynomial(v.c.Equation.Form).Text)
}
