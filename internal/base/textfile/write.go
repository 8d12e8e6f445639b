package textfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"desc/internal/base/fault"
)

// Write replaces the contents of a file. It writes beside the file and renames, so that a failure leaves
// the old contents whole. Links are followed and permissions kept.
func Write(path, text string) error {
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return fault.File("write", path, replace(path, text, nil))
	}
	if err == nil {
		info, err = os.Stat(path)
	}
	if err != nil || !info.Mode().IsRegular() { // a pipe, a device or a link to nothing has no contents to lose
		return Append(path, text)
	}
	if err := Append(path, ""); err != nil { // renaming would replace a file that is read-only
		return err
	}
	target, err := filepath.EvalSymlinks(path)
	if err == nil {
		err = replace(target, text, info)
	}
	return fault.File("write", path, err)
}

func replace(path, text string, old fs.FileInfo) error {
	draft := filepath.Join(filepath.Dir(path), ".desc-"+rand.Text())
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		err = file.Chmod(old.Mode().Perm())
	}
	if err == nil {
		_, err = file.WriteString(text)
	}
	if err = cmp.Or(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // the first failure is the one to report
	}
	return err
}

// Append adds text at the end of a file, which it makes if need be. If only a part fits, it takes that back.
func Append(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return fault.File("write", path, err)
	}
	written, err := file.WriteString(text)
	if err != nil && written > 0 {
		if info, err := file.Stat(); err == nil {
			_ = file.Truncate(info.Size() - int64(written)) // the first failure is the one to report
		}
	}
	return fault.File("write", path, cmp.Or(err, file.Close()))
}
