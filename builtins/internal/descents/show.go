package descents

import (
	"cmp"
	"fmt"
	"strings"

	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/base/hypothesis"
	"desc/internal/descent/cohom"
	"desc/internal/descent/threedescent"
	"desc/internal/descent/twodescent"
)

func (v SelmerValue) LaTeX() string {
	basis := nf.Each(v.S.Basis, func(c cohom.Class) []nf.Elem { return []nf.Elem{c.Rep} })
	return latexSelmer(basis, []*nf.Field{v.S.H.Field()}, int(v.S.H.P), v.S.Assumes)
}

func (v TwoSelmerValue) LaTeX() string {
	basis := nf.Each(v.S.Basis, func(c twodescent.Class) []nf.Elem { return []nf.Elem{c.Rep()} })
	return latexSelmer(basis, []*nf.Field{v.S.H.L.Field}, 2, v.S.Assumes)
}

func (v ThreeSelmerValue) LaTeX() string {
	basis := nf.Each(v.S.Basis, func(c threedescent.Class) []nf.Elem { return c.Rep })
	return latexSelmer(basis, nf.Each(v.S.H.Generators(), (*threedescent.Orbit).Field), 3, v.S.Assumes)
}

// latexSelmer writes a subgroup of K*/K*^p, where K is the product of the fields.
func latexSelmer(basis [][]nf.Elem, fields []*nf.Field, p int, assumes hypothesis.Set) string {
	generators := nf.Each(basis, func(rep []nf.Elem) string {
		if len(rep) == 1 {
			return show.Elements(rep, "")
		}
		return `\left(` + show.Elements(rep, ", ") + `\right)`
	})
	name, definition := `\mathbb{Q}`, ""
	if len(fields) > 1 || fields[0] != nf.Q {
		name, definition = "K", `, \quad K = `+strings.Join(nf.Each(fields, show.Field), ` \times `)
	}
	if !assumes.Proved() {
		definition += ` \quad \text{(assuming ` + assumes.String() + ")}"
	}
	return fmt.Sprintf(`\left\langle %s \right\rangle \subset %s^\times/(%[2]s^\times)^{%d}%s`, cmp.Or(strings.Join(generators, ", "), "1"), name, p, definition)
}
