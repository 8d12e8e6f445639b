package numbers

import (
	"context"
	"fmt"
	"strings"
	"text/tabwriter"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/base/seq"
	"desc/internal/numbers/normeq"
	"desc/runtime"
)

// normReductionValue is a run of the reduction method for a norm equation.
type normReductionValue struct{ *normeq.Descent }

var normReductionAttrs = bind.Attrs[*normReductionValue]{
	bind.Attr("steps", "A record for each equation: a, b, and the move made from it; for the move \"reduce\" also c, u and v.", (*normReductionValue).records),
	bind.Attr("factors", "The solution as a product: a list of pairs [element, exponent].", func(r *normReductionValue) [][]runtime.Value {
		return seq.Map(r.Factors, func(f normeq.Factor) []runtime.Value {
			return []runtime.Value{algebra.ElemValue(f.Base), runtime.Int(f.Exponent)}
		})
	}),
	bind.Attr("solution", "The product, multiplied out.", (*normReductionValue).Expand),
}

func (r *normReductionValue) records() []*runtime.Record {
	return seq.Map(r.Steps, func(s normeq.Step) *runtime.Record {
		record := new(runtime.Record).Set("a", algebra.ElemValue(s.A)).Set("b", algebra.ElemValue(s.B)).Set("move", runtime.Str(s.Move))
		if s.Move == normeq.ReduceForm {
			record = record.Set("c", algebra.ElemValue(s.C)).Set("u", algebra.ElemValue(s.U)).Set("v", algebra.ElemValue(s.V))
		}
		return record
	})
}

func (*normReductionValue) Type() string             { return "norm reduction" }
func (r *normReductionValue) Fields() runtime.Fields { return normReductionAttrs.Of(r) }

func (r *normReductionValue) JSON(context.Context) (runtime.Value, error) {
	return bind.ValueOf(r.records()), nil
}

func (r *normReductionValue) String() string {
	rows := []string{"step\ta\tb\tmove"}
	for i, s := range r.Steps {
		row := fmt.Sprintf("%d\t%s\t%s\t%s", i+1, s.A, s.B, s.Move)
		if s.Move == normeq.ReduceForm {
			row += fmt.Sprintf(" with c = %s at (%s, %s)", s.C, s.U, s.V)
		}
		rows = append(rows, row)
	}
	var text strings.Builder // writing to it cannot fail
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = table.Write([]byte(strings.Join(rows, "\n")))
	_ = table.Flush()
	return text.String()
}
