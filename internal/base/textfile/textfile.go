// Package textfile reads text as editors and spreadsheets save it, and returns it as UTF-8 with
// "\n" line ends and no byte-order mark.
package textfile

import (
	"errors"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"desc/internal/base/fault"
)

// maxSize stops a read of something endless, such as a device.
const maxSize = 1 << 28

// Read returns the text of a file. Its errors are of kind IO or Limit, and name the file.
func Read(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", fault.File("read", path, err)
	}
	defer func() { _ = file.Close() }() // nothing was written, so nothing can be lost
	return ReadFrom(file, path)
}

// ReadFrom is Read for a stream, which messages call name.
func ReadFrom(r io.Reader, name string) (string, error) {
	data, err := io.ReadAll(io.LimitReader(decoded(r), maxSize+1))
	return finish(data, err, name, 0)
}

// decoded gives the text of r in UTF-8. It reads UTF-16 after a byte-order mark, and otherwise only UTF-8.
func decoded(r io.Reader) io.Reader {
	return transform.NewReader(r, transform.Chain(unicode.BOMOverride(transform.Nop), encoding.UTF8Validator))
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// finish returns the text of what was decoded, or the failure that came after it. Some lines may have gone before.
func finish(data []byte, err error, name string, linesBefore int) (string, error) {
	text := lineEnds.Replace(string(data))
	switch before, _, hasZero := strings.Cut(text, "\x00"); {
	case hasZero || errors.Is(err, encoding.ErrInvalidUTF8):
		line := linesBefore + 1 + strings.Count(before, "\n")
		return "", fault.New(fault.IO, "cannot read %s: it is not text in UTF-8 at line %d; save it as UTF-8", name, line)
	case err != nil:
		return "", fault.File("read", name, err)
	case len(data) > maxSize:
		return "", fault.New(fault.Limit, "cannot read %s: it is larger than %d MB", name, maxSize>>20)
	}
	return text, nil
}
