package numbers

import (
	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

func (v classGroupValue) LaTeX() string {
	return show.Group(0, v.g.Invariants)
}
func (v unitGroupValue) LaTeX() string {
	return show.Group(v.rank(), []int{v.g.Torsion})
}

func (v classGroupValue) Export(x *show.Exporter) show.Code {
	x.Note("A class group, by the orders of its cyclic factors" + v.hypotheses.Clause() + ".")
	return x.Group(seq.Map(v.g.Invariants, nf.Big))
}

func (v formGroupValue) LaTeX() string { return show.Group(0, v.g.Invariants) }

func (v formGroupValue) Export(x *show.Exporter) show.Code {
	x.Note("A class group of forms, by the orders of its cyclic factors.")
	return x.Group(seq.Map(v.g.Invariants, nf.Int))
}
