package main

import (
	"context"
	"flag"
	"fmt"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/base/textfile"
	"desc/lang"
	"desc/runtime"
)

var fmtCommand = command{
	name: "fmt", operands: "[--check] PATH...", summary: "Lay scripts out in the standard way; - filters standard input",
	setup: func(flags *flag.FlagSet) action {
		check := flags.Bool("check", false, "change nothing, and fail if a file would change")
		return func(ctx context.Context, _ *options, paths []string) error {
			if slices.Equal(paths, []string{"-"}) {
				return formatInput(*check)
			}
			return formatFiles(ctx, paths, *check)
		}
	},
}

func formatInput(check bool) error {
	src, err := readScript("-")
	if err != nil {
		return err
	}
	text, err := lang.Format(src)
	switch {
	case err != nil:
		return err
	case !check:
		return output(text)
	case text != src.Text:
		return fault.New(fault.Value, "standard input is not formatted")
	}
	return nil
}

// formatFiles lists the files that change, or with check would change.
func formatFiles(ctx context.Context, paths []string, check bool) error {
	files, err := findScripts(paths)
	if err != nil {
		return err
	}
	var outcome error
	for _, file := range files {
		if err := ctx.Err(); err != nil {
			return err
		}
		changed, err := formatFile(file, check)
		if err != nil {
			report(err)
		} else if changed {
			fmt.Println(file)
		}
		if err != nil || changed && check {
			outcome = errReported
		}
	}
	return outcome
}

func formatFile(file string, check bool) (changed bool, err error) {
	src, err := runtime.ReadSource(file)
	if err != nil {
		return false, err
	}
	text, err := lang.Format(src)
	if err != nil || text == src.Text {
		return false, err
	}
	if !check {
		err = textfile.Write(file, text)
	}
	return true, err
}
