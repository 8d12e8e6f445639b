package descents

import "desc/builtins/internal/bind"

func TwoDescent() bind.Subject {
	return bind.Subject{Title: "Full 2-descent", Intro: "`selmer(E, 2)` is described in [Descent at 2](two-descent.md). " +
		"`covering`, `cassels_tate` and `localise` take its classes as they do those of an isogeny.", Conversions: []bind.Conversion{
		bind.Accepts("a Selmer group", asSelmer),
	}, Types: []bind.TypeHelp{
		selmerAttrs.Describe("2-Selmer group", "The 2-Selmer group of a curve. `c in S` takes a class or a representative, and a loop runs through all its classes."),
		classAttrs.Describe("2-descent class", "A class of H^1(Q, E[2]), with `*`, `/`, `^`, and `==` up to squares."),
	}}
}
