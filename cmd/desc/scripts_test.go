package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestScriptsPrintTheirRecordedOutput(t *testing.T) {
	scripts, err := filepath.Glob("../../scripts/*.desc")
	if err != nil || len(scripts) == 0 {
		t.Fatalf("found no scripts: %v", err)
	}
	for _, path := range scripts {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if _, err := os.Stat(strings.TrimSuffix(path, ".desc") + ".out"); err != nil {
				t.Fatal(err)
			}
			if output, err := descCommand(t, "../../scripts", "test", name).CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
}
