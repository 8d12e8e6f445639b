package textfile

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestAStreamReadsLikeAFileWhereverItIsCut(t *testing.T) {
	for _, data := range []string{
		"", "a", "\n\na\n", "\xef\xbb\xbf#é–\r\n1\r\n", "#é–\r1\r", "#\r\r\n1\r\n", "\xff\xfe#\x00\n\x001\x00\n\x00", "\xfe\xff\x00#\x00\n\x001\x00\n",
	} {
		want, err := ReadFrom(strings.NewReader(data), "a")
		stream, got := NewStream(t.Context(), iotest.OneByteReader(strings.NewReader(data)), "a"), ""
		for err == nil {
			var text string
			text, err = stream.Next(t.Context())
			got += text
		}
		if got != want || !errors.Is(err, io.EOF) {
			t.Errorf("%q: got %q and %v, want %q", data, got, err, want)
		}
	}
}

func TestAStreamGivesWholeLinesAsTheyCome(t *testing.T) {
	r, w := io.Pipe()
	stream := NewStream(t.Context(), r, "a")
	for _, step := range [][2]string{{"1\n2\n3", "1\n2\n"}, {"4\n", "34\n"}} {
		if _, err := io.WriteString(w, step[0]); err != nil {
			t.Fatal(err)
		}
		if got, err := stream.Next(t.Context()); got != step[1] {
			t.Errorf("after %q: got %q, %v", step[0], got, err)
		}
	}
	broken := errors.New("broken")
	w.CloseWithError(broken)
	if _, err := stream.Next(t.Context()); !errors.Is(err, broken) {
		t.Errorf("a broken pipe gave %v", err)
	}
}
