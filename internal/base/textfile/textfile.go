// Package textfile reads text as editors and spreadsheets save it, and returns it as UTF-8 with
// "\n" line ends and no byte-order mark.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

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
	var text string
	switch order := utf16Order(data); {
	case order != nil && len(data)%2 != 0:
		return "", errors.New("it is not text, or is UTF-16 cut short")
	case order != nil:
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		text = string(utf16.Decode(units))
	case utf8.Valid(data):
		text = string(data)
	default:
		text = fromWindows1252(bytes.TrimPrefix(data, []byte(byteOrderMark)))
	}
	if strings.ContainsRune(text, 0) {
		return "", errors.New("it is not text; save it as UTF-8")
	}
	text = strings.TrimSuffix(strings.TrimLeft(text, byteOrderMark), "\x1a") // DOS's end-of-file mark
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text), nil
}

const byteOrderMark = "\ufeff"

// utf16Order returns the byte order if data is UTF-16. Without a mark, the zero half of the first
// character gives it away: scripts and tables begin in ASCII.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case len(data) < 2:
		return nil
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return binary.LittleEndian
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return binary.BigEndian
	}
	return nil
}

// fromWindows1252 reads the commonest legacy code page, which extends Latin-1. Code pages agree on
// ASCII, so a wrong guess can alter letters in comments and strings but never a digit or an operator.
func fromWindows1252(data []byte) string {
	high := []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ") // bytes 0x80 to 0x9f
	var b strings.Builder
	for _, c := range data {
		if 0x80 <= c && c < 0xa0 {
			b.WriteRune(high[c-0x80])
		} else {
			b.WriteRune(rune(c))
		}
	}
	return b.String()
}
