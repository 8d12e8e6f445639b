package textfile

import (
	"cmp"
	"errors"
	"io"
	"os"
	"syscall"

	"desc/internal/base/fault"
)

// OpenToResume opens a file in which long work is kept, and makes it if need be. No other run can have it meanwhile.
func OpenToResume(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fault.File("open", path, err)
	}
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return nil, cmp.Or(fault.New(fault.IO, "%s is not an ordinary file, which is needed in order to resume", path), file.Close())
	}
	// Some network file systems have no locks; only a lock that is held is a reason to stop.
	if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); errors.Is(err, syscall.EWOULDBLOCK) {
		return nil, cmp.Or(fault.New(fault.IO, "another run is writing %s", path), file.Close())
	}
	return file, nil
}

// ResumeAt cuts a file back to a size, and goes there.
func ResumeAt(file *os.File, size int64) error {
	err := file.Truncate(size)
	if err == nil {
		_, err = file.Seek(size, io.SeekStart)
	}
	return fault.File("write", file.Name(), err)
}
