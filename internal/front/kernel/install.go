package kernel

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"

	"desc/internal/base/fault"
	"desc/internal/base/textfile"
)

// Install tells Jupyter to start the kernel with a command, to which it adds the connection file. It does
// so for this user, or under a prefix such as /usr/local, and returns the path of the file that it wrote.
func Install(command []string, prefix string) (string, error) {
	data, err := dataFolder(prefix)
	if err != nil {
		return "", fault.New(fault.IO, "cannot find Jupyter's folder: %w; give --prefix", err)
	}
	folder := filepath.Join(data, "kernels", "desc")
	spec, err := json.MarshalIndent(fields{"argv": append(command, "{connection_file}"), "display_name": "desc", "language": "desc"}, "", "  ")
	if err = cmp.Or(err, os.MkdirAll(folder, 0o777)); err != nil {
		return "", fault.File("make", folder, err)
	}
	path := filepath.Join(folder, "kernel.json")
	return path, textfile.Write(path, string(spec)+"\n")
}

// dataFolder follows the rule by which Jupyter finds its data.
func dataFolder(prefix string) (string, error) {
	home, err := os.UserHomeDir()
	switch chosen, shared := os.Getenv("JUPYTER_DATA_DIR"), os.Getenv("XDG_DATA_HOME"); {
	case prefix != "":
		return filepath.Join(prefix, "share", "jupyter"), nil
	case chosen != "":
		return chosen, nil
	case runtime.GOOS == "darwin":
		return filepath.Join(home, "Library", "Jupyter"), err
	case shared != "":
		return filepath.Join(shared, "jupyter"), nil
	}
	return filepath.Join(home, ".local", "share", "jupyter"), err
}
