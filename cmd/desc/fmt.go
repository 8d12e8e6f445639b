package main

import (
	"context"
	"flag"
	"fmt"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/base/textfile"
	"desc/lang"
)

var fmtCommand = command{
	name: "fmt", operands: "[--check] PATH...", summary: "Lay scripts out in the standard way; - filters standard input",
	setup: func(flags *flag.FlagSet) action {
		check := flags.Bool("check", false, "change nothing, and fail if a file would change")
		return func(ctx context.Context, _ *options, paths []string) error {
			if slices.Equal(paths, []string{"-"}) {
				changed, err := formatFile("-", *check)
				if changed && *check {
					return fault.New(fault.Value, "standard input is not formatted")
				}
				return err
			}
			return formatFiles(ctx, paths, *check)
		}
	},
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

// formatFile rewrites a file, unless check is set. For "-" it filters standard input.
func formatFile(file string, check bool) (changed bool, err error) {
	src, err := readSource(file)
	if err != nil {
		return false, err
	}
	text, err := lang.Format(src)
	switch changed = err == nil && text != src.Text; {
	case err != nil || check:
	case file == "-":
		err = output(text)
	case changed:
		err = textfile.Write(file, text)
	}
	return changed, err
}
