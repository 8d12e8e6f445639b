package batch

import (
	"context"
	"fmt"
	"strings"

	"desc/builtins"
	"desc/runtime"
)

// Format is a way to write the answers.
type Format int

// The formats. All but Brief can be read back, with their points.
const (
	Proof Format = iota // the argument, in sentences
	Brief               // the input and the interval, on one line
	JSON                // one object on a line
	CSV                 // a header, and then one row
)

// A writer returns what is to be printed for one curve.
type writer func(ctx context.Context, in input, a answer) (string, error)

// writer is given all the curves, if they are known in advance.
func (f Format) writer(all []input) writer {
	switch f {
	case Brief:
		return writeBrief
	case JSON:
		return writeJSON
	case CSV:
		return newSheet(all).write
	}
	return writeProof
}

func writeProof(_ context.Context, _ input, a answer) (string, error) {
	switch {
	case a.failed():
		return "", nil
	case a.report != nil:
		return a.report.String() + "\n", nil
	}
	return a.result.String() + "\n", nil
}

func writeBrief(_ context.Context, in input, a answer) (string, error) {
	summary := fmt.Sprintf("error: %v", a.err)
	if a.report != nil {
		summary = a.report.Summary()
	} else if a.result != nil {
		summary = a.result.Summary()
	}
	if in.Field != nil && !strings.Contains(in.Input, in.Field.Described()) {
		in.Input += " over " + in.Field.Described()
	}
	return strings.Join(strings.Fields(in.Input+": "+summary), " ") + "\n", nil
}

func writeJSON(ctx context.Context, in input, a answer) (string, error) {
	record := new(runtime.Record).Set("input", runtime.Str(in.Input))
	if a.failed() && in.Field != nil {
		record.Set("field", runtime.Str(in.Field.Described()))
	}
	if a.failed() {
		record.Set("error", runtime.Str(a.err.Error()))
	}
	if a.result != nil {
		builtins.RankRecord(record, a.result)
	}
	if a.report != nil {
		builtins.ReportRecord(record, a.report)
	}
	line, err := runtime.JSON(ctx, record)
	return line + "\n", err
}
