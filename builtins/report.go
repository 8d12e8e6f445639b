package builtins

import (
	"desc/builtins/internal/ranks"
	"desc/internal/rank/equation"
	"desc/runtime"
)

// ReportRecord adds to a record the fields that stand in JSON for what is known of an equation.
func ReportRecord(record *runtime.Record, r *equation.Report) *runtime.Record {
	return ranks.ReportRecord(record, r)
}
