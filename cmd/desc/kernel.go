package main

import (
	"context"
	"flag"
	"fmt"
	"os"

	"desc/internal/base/fault"
	"desc/internal/front/kernel"
	"desc/runtime"
)

var kernelCommand = command{
	name: "kernel", operands: "install | run FILE", summary: "Add desc to Jupyter's kernels, or be the kernel that Jupyter starts", interactive: true,
	setup: func(flags *flag.FlagSet) action {
		prefix := flags.String("prefix", "", "install under `DIR`, such as /usr/local, and not for this user alone")
		return func(_ context.Context, opts *options, operands []string) error {
			switch {
			case len(operands) == 1 && operands[0] == "install":
				return installKernel(opts, *prefix)
			case len(operands) == 2 && operands[0] == "run":
				limits := opts.limits()
				config := runtime.Config{Seed: opts.seed, Jobs: limits.Jobs}
				return kernel.Run(operands[1], kernel.Options{Config: config, Limits: limits, Quiet: opts.quiet, Version: version})
			}
			return usagef("to use desc in Jupyter, run desc kernel install")
		}
	},
}

// installKernel passes on the common flags that were given, so that they hold in every notebook.
func installKernel(opts *options, prefix string) error {
	self, err := os.Executable()
	if err != nil {
		return fault.New(fault.IO, "cannot find the desc executable: %w", err)
	}
	command, defaults := []string{self, "kernel", "run"}, defaultOptions()
	pass := func(given bool, flag string, value any) {
		if given {
			command = append(command, fmt.Sprintf("--%s=%v", flag, value))
		}
	}
	pass(opts.seed != defaults.seed, "seed", opts.seed)
	pass(opts.jobs != defaults.jobs, "jobs", opts.jobs)
	pass(opts.timeout > 0, "timeout", opts.timeout)
	pass(opts.memory > 0, "memory", opts.memory)
	pass(opts.quiet, "quiet", true)
	path, err := kernel.Install(command, prefix)
	if err != nil {
		return err
	}
	return output("Installed the kernel desc as " + path + "\n")
}
