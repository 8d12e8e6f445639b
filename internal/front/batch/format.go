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
	if a.failed() {
		return "", nil
	}
	return a.result.String() + "\n", nil
}

func writeBrief(_ context.Context, in input, a answer) (string, error) {
	summary := fmt.Sprintf("error: %v", a.err)
	if !a.failed() {
		summary = a.result.Summary()
	}
	return strings.Join(strings.Fields(in.Input+": "+summary), " ") + "\n", nil
}

func writeJSON(ctx context.Context, in input, a answer) (string, error) {
	record := new(runtime.Record).Set("input", runtime.Str(in.Input))
	if in.Field != nil {
		record.Set("field", runtime.Str(in.modulus()))
	}
	if a.failed() {
		record.Set("error", runtime.Str(a.err.Error()))
	} else {
		builtins.RankRecord(record, a.result)
	}
	line, err := runtime.JSON(ctx, record)
	return line + "\n", err
}

// modulus writes the field as --field takes it.
func (in input) modulus() string { return in.Field.Modulus().Format(in.Field.Name()) }
