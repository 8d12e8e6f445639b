package prompt

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/peterh/liner"

	"desc/internal/base/textfile"
)

// History is a convenience, so a file that cannot be read or written is passed over in silence.

// historyPath returns $DESC_HISTORY, which may be empty for no history, or else ~/.desc_history.
func historyPath() string {
	if path, ok := os.LookupEnv("DESC_HISTORY"); ok {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".desc_history")
}

func loadHistory(editor *liner.State) {
	data, err := os.ReadFile(historyPath())
	if err != nil {
		return
	}
	lines := slices.Collect(bytes.Lines(data))
	recent := lines[max(0, len(lines)-liner.HistoryLimit):]
	for _, line := range recent {
		editor.AppendHistory(strings.TrimSuffix(string(line), "\n"))
	}
	if len(lines) > 2*len(recent) {
		_ = textfile.Write(historyPath(), string(bytes.Join(recent, nil)))
	}
}

// lineBreak stands for the breaks in an entry of several lines, since the editor holds only one.
const lineBreak = "↵"

// remember saves an entry at once, so that neither a crash nor a second session loses it.
func remember(editor *liner.State, entry string) {
	if strings.TrimSpace(entry) == "" {
		return
	}
	line := strings.ReplaceAll(entry, "\n", lineBreak)
	editor.AppendHistory(line)
	if file, err := os.OpenFile(historyPath(), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600); err == nil {
		_, _ = file.WriteString(line + "\n")
		_ = file.Close()
	}
}
