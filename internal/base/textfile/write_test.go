package textfile

import (
	"errors"
	"os"
	"strings"
	"syscall"
	"testing"
)

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("file", []byte("old"), 0o600), os.Symlink("file", "link"), Write("link", "a"), Append("link", "b")); err != nil {
		t.Fatal(err)
	}
	text, _ := Read("file")
	if info, err := os.Stat("file"); err != nil || text != "ab" || info.Mode().Perm() != 0o600 {
		t.Errorf("got %q, %v, %v", text, info, err)
	}
}

func TestFailedWritesLoseNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	var limit syscall.Rlimit
	if err := errors.Join(Write("file", "old"), syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit)); err != nil {
		t.Fatal(err)
	}
	const room = 1 << 20
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: room, Max: limit.Max}); err != nil {
		t.Fatal(err)
	}
	long := strings.Repeat("x", 2*room)
	replaced, appended := Write("file", long), Append("file", long)
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
		t.Fatal(err)
	}
	text, _ := Read("file")
	if left, _ := os.ReadDir("."); replaced == nil || appended == nil || text != "old" || len(left) != 1 {
		t.Errorf("errors %v and %v left %.10q and %v", replaced, appended, text, left)
	}
}
