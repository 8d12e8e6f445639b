// Package textfile reads text as editors and spreadsheets save it, and returns it as UTF-8 with
// "\n" line ends and no byte-order mark.
package textfile

import (
	"errors"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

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
	data, err := io.ReadAll(io.LimitReader(r, maxSize+1))
	if err != nil {
		return "", fault.File("read", name, err)
	}
	if len(data) > maxSize {
		return "", fault.New(fault.Limit, "cannot read %s: it is larger than %d MB", name, maxSize>>20)
	}
	text, err := decode(data)
	if err != nil {
		return "", fault.File("read", name, err)
	}
	return text, nil
}

func decode(data []byte) (string, error) {
	source := encoding.Nop
	switch wide := wideEncoding(data); {
	case wide != nil && len(data)%2 != 0:
		return "", errors.New("it is not text, or is UTF-16 cut short")
	case wide != nil:
		source = wide
	case !utf8.Valid(data):
		data = mend(data)
	}
	text, err := source.NewDecoder().String(string(data))
	if err != nil || strings.ContainsRune(text, 0) {
		return "", errors.New("it is not text; save it as UTF-8")
	}
	text = strings.TrimSuffix(strings.TrimLeft(text, byteOrderMark), "\x1a") // DOS's end-of-file mark
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text), nil
}

// mend reads each byte that is not UTF-8 in Windows-1252, the commonest legacy code page. Code pages agree on
// ASCII, so a wrong guess can alter letters in comments and strings but never a digit or an operator.
func mend(data []byte) (mended []byte) {
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		mended, data = utf8.AppendRune(mended, r), data[size:]
	}
	return mended
}

const byteOrderMark = "\ufeff"

// wideEncoding returns nil unless data is UTF-16. Without a mark, the zero half of the first
// character gives it away: scripts and tables begin in ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case len(data) < 2:
		return nil
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
