package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"desc/internal/base/textfile"
	"desc/internal/rank/checker"
)

var verifyCommand = command{
	name: "verify", operands: "FILE", summary: "Check the certificates that desc rank --certificate wrote",
	setup: func(flags *flag.FlagSet) action {
		asJSON := flags.Bool("json", false, "print one JSON object for each certificate")
		return func(ctx context.Context, _ *options, operands []string) error {
			if len(operands) != 1 {
				return usagef("verify needs one file of certificates, or - for standard input")
			}
			src, err := readSource(operands[0])
			if err != nil {
				return err
			}
			accepted, err := checker.Report(ctx, strings.NewReader(src.Text), os.Stdout, *asJSON)
			if err == nil && !accepted {
				return errReported
			}
			return err
		}
	},
}

// setCertify sends the certificates of desc rank where --certificate says. The first replaces the file.
func (r *ranker) setCertify() error {
	path := r.certificate
	switch {
	case path == "":
		return nil
	case r.Reader.Field != nil:
		return usagef("certificates are for curves over Q, so --certificate does not go with --field")
	case slices.ContainsFunc(slices.Concat(r.files, r.points), func(input string) bool { return isSameFile(input, path) }):
		return usagef("--certificate would overwrite the input %s", path)
	case path == "-":
		r.Certify, r.Print = output, func(string) error { return nil }
	default:
		// A path that cannot be written should not wait for the end of a long computation.
		if err := textfile.Append(path, ""); err != nil {
			return err
		}
		write := textfile.Write
		r.Certify = func(line string) error {
			defer func() { write = textfile.Append }()
			return write(path, line)
		}
	}
	r.Warn = func(text string) { fmt.Fprintln(os.Stderr, "desc:", text) }
	return nil
}

func isSameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
