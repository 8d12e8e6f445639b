package main

import (
	"context"
	"flag"
	"io"
	"os"

	"desc/internal/front"
	"desc/runtime"
)

var serveCommand = command{
	name: "serve", summary: "Answer another program on standard input, in lines of JSON", interactive: true,
	setup: func(*flag.FlagSet) action {
		return func(_ context.Context, opts *options, operands []string) error {
			if len(operands) > 0 {
				return usagef("serve takes no arguments")
			}
			limits := opts.limits()
			newSession := func(stdout io.Writer) *runtime.Session { return opts.newSession(stdout, nil) }
			return front.Serve(os.Stdin, os.Stdout, newSession, limits)
		}
	},
}
