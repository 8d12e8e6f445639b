// Package stdlib holds the standard modules, which are written in desc and built into the binary.
// A file NAME.desc here is loaded by "import NAME", and NAME_test.desc tests it.
package stdlib

import (
	"embed"
	"io/fs"
)

//go:embed *.desc
var files embed.FS

// Library returns the modules, for runtime.Config.
func Library() fs.FS { return files }
