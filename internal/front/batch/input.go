package batch

import (
	"context"
	"fmt"
	"iter"
	"os"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/base/textfile"
	"desc/internal/curve/curvetext"
)

// input is a curve as it was read, with its place for messages.
type input struct {
	curvetext.Entry
	place string // "" for a failure of the file itself
}

func (in input) fatal() bool { return in.place == "" }

// open returns the curves in order. If none of them is still to arrive on a pipe, all lists them too.
func (b *Batch) open(ctx context.Context, files, operands []string) (inputs iter.Seq[input], all []input, err error) {
	var parts []iter.Seq[input]
	arrived := true
	for i, text := range slices.Concat(files, operands) {
		if i >= len(files) && text != "-" {
			parts = append(parts, slices.Values([]input{b.operand(text)}))
			continue
		}
		stream, err := textfile.Open(ctx, text)
		if err != nil {
			return nil, nil, err
		}
		parts, arrived = append(parts, b.entries(ctx, stream)), arrived && stream.Whole
	}
	inputs = func(yield func(input) bool) {
		for _, part := range parts {
			for in := range part {
				if !yield(in) {
					return
				}
			}
		}
	}
	if !arrived {
		return inputs, nil, nil
	}
	for in := range inputs {
		if all = append(all, in); in.fatal() {
			return nil, nil, in.Err
		} else if ctx.Err() != nil {
			return nil, nil, context.Cause(ctx)
		}
	}
	return slices.Values(all), all, nil
}

func (b *Batch) operand(text string) input {
	entry := curvetext.Entry{Input: text}
	if entry.Curve, entry.Err = b.Reader.Read(text); entry.Err != nil {
		if info, err := os.Stat(text); err == nil && !info.IsDir() {
			entry.Err = fault.New(fault.Syntax, "this is a file, not a curve: write --file %s", text)
		}
	}
	if text == "" {
		text = `""`
	}
	return input{entry, fmt.Sprintf("%.60s", text)}
}

func (b *Batch) entries(ctx context.Context, stream *textfile.Stream) iter.Seq[input] {
	return func(yield func(input) bool) {
		empty := true
		for entry := range b.Reader.Entries(ctx, stream) {
			in := input{Entry: entry}
			if entry.Line > 0 {
				in.place = fmt.Sprintf("%s:%d", stream.Name, entry.Line)
			}
			if empty = false; !yield(in) {
				return
			}
		}
		if empty {
			yield(input{Entry: curvetext.Entry{Err: fault.New(fault.Value, "%s holds no curve", stream.Name)}})
		}
	}
}
