package main

import (
	"context"
	"flag"

	"desc/internal/pari"
)

// version is read from here by the Makefile. A test holds CITATION.cff and CHANGELOG.md to it.
const version = "1.0.0"

var versionCommand = command{
	name: "version", summary: "Show the version, and that of libpari",
	setup: func(*flag.FlagSet) action {
		return func(_ context.Context, _ *options, operands []string) error {
			if len(operands) > 0 {
				return usagef("version takes no arguments")
			}
			return output("desc " + version + ", with libpari " + pari.Version() + "\n")
		}
	},
}
