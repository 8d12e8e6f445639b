package stdlib_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"desc/builtins"
	"desc/runtime"
	"desc/stdlib"
)

func TestModules(t *testing.T) {
	files, err := filepath.Glob("*.desc")
	if err != nil || len(files) == 0 {
		t.Fatalf("no modules: %v", err)
	}
	for _, file := range files {
		if strings.HasSuffix(file, "_test.desc") {
			continue
		}
		name := strings.TrimSuffix(file, ".desc")
		t.Run(name, func(t *testing.T) {
			src, err := runtime.ReadSource(name + "_test.desc")
			if err != nil {
				t.Fatal(err)
			}
			session := runtime.NewSession(runtime.Config{Predeclared: builtins.Predeclared(), Library: stdlib.Library(), Stdout: os.Stdout})
			if _, err := session.Run(t.Context(), src); err != nil {
				t.Error(runtime.Report(err))
			}
		})
	}
}
