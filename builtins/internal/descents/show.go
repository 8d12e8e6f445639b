package descents

import (
	"cmp"
	"fmt"
	"strings"

	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/threedescent"
)

func (v SelmerValue) LaTeX() string      { return v.shown().latex() }
func (v ThreeSelmerValue) LaTeX() string { return v.shown().latex() }

func (v SelmerValue) Export(x *show.Exporter) show.Code      { return v.shown().export(x) }
func (v ThreeSelmerValue) Export(x *show.Exporter) show.Code { return v.shown().export(x) }

func (v SelmerValue) shown() shownSelmer {
	basis := seq.Map(v.S.Basis, func(c cohom.Class) []nf.Elem { return []nf.Elem{c.Rep()} })
	return shownSelmer{basis, []*nf.Field{v.S.H.Field()}, int(v.S.H.P), v.S.Assumes}
}

func (v ThreeSelmerValue) shown() shownSelmer {
	basis := seq.Map(v.S.Basis, func(c threedescent.Class) []nf.Elem { return c.Rep })
	return shownSelmer{basis, seq.Map(v.S.H.Generators(), (*threedescent.Orbit).Field), 3, v.S.Assumes}
}

// shownSelmer is a subgroup of K*/K*^p, where K is a product of fields.
type shownSelmer struct {
	basis   [][]nf.Elem // each has an element of each field
	fields  []*nf.Field
	p       int
	assumes hypothesis.Set
}

func (s shownSelmer) latex() string {
	generators := seq.Map(s.basis, func(rep []nf.Elem) string {
		if len(rep) == 1 {
			return show.Elements(rep, "")
		}
		return `\left(` + show.Elements(rep, ", ") + `\right)`
	})
	name, definition := `\mathbb{Q}`, ""
	if len(s.fields) > 1 || s.fields[0] != nf.Q {
		name, definition = "K", `, \quad K = `+strings.Join(seq.Map(s.fields, show.Field), ` \times `)
	}
	return fmt.Sprintf(`\left\langle %s \right\rangle \subset %s^\times/(%[2]s^\times)^{%d}%s`,
		cmp.Or(strings.Join(generators, ", "), "1"), name, s.p, definition)
}

func (s shownSelmer) export(x *show.Exporter) show.Code {
	x.Note(fmt.Sprintf("A basis of a Selmer group, modulo powers with exponent %d%s.", s.p, s.assumes.Clause()))
	if len(s.fields) == 1 {
		x.Include(s.fields[0])
		return x.List(seq.Map(s.basis, func(rep []nf.Elem) show.Code { return x.Element(rep[0]) })...)
	}
	tuples := make([][]show.Code, len(s.basis))
	for j, k := range s.fields {
		for i, code := range x.Apart(k, seq.Map(s.basis, func(rep []nf.Elem) nf.Elem { return rep[j] })) {
			tuples[i] = append(tuples[i], code)
		}
	}
	return x.List(seq.Map(tuples, func(tuple []show.Code) show.Code { return x.List(tuple...) })...)
}
