package textfile

import (
	"strings"
	"testing"

	"desc/internal/base/fault"
)

func TestEncodings(t *testing.T) {
	const want = "#é–\n1\n"
	for name, data := range map[string]string{
		"clean":        want,
		"BOM and CRLF": "\xef\xbb\xbf#é–\r\n1\r\n",
		"CR":           "#é–\r1\r",
		"UTF-16LE":     "\xff\xfe#\x00\xe9\x00\x13\x20\r\x00\n\x001\x00\n\x00",
		"UTF-16BE":     "\xfe\xff\x00#\x00\xe9\x20\x13\x00\n\x001\x00\n",
	} {
		if got, err := ReadFrom(strings.NewReader(data), name); got != want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, data := range []string{"\x7fELF\x00\x00", "#\xe9\n", "\xef\xbb\xbf#\xe9\n", "#\x00\n\x00", "\xff\xfe\x00\x001\x00\x00\x00"} {
		if _, err := ReadFrom(strings.NewReader(data), "a.desc"); !fault.Is(err, fault.IO) || !strings.Contains(err.Error(), "a.desc: it is not text") {
			t.Errorf("%q: %v", data, err)
		}
	}
}
