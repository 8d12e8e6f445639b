package front

import (
	"context"
	"errors"
	"io"
	"strings"

	"desc/internal/base/textfile"
	"desc/lang"
	"desc/runtime"
)

// RunStream runs a script whose text may still be arriving. Whatever is complete runs at once, so that
// the program at the other end of a pipe can read the answer before it writes more.
func RunStream(ctx context.Context, session *runtime.Session, stream *textfile.Stream, name string) error {
	src := &lang.Source{Name: name}
	for {
		text, err := stream.Next(ctx)
		if errors.Is(err, io.EOF) {
			_, err = session.Run(ctx, src)
			return err
		} else if err != nil {
			return err
		}
		src.Text += text
		if !stream.Whole && !waits(src, stream) {
			if _, err := session.Run(ctx, src); err != nil {
				return err
			}
			src = &lang.Source{Name: name, LinesBefore: src.LinesBefore + strings.Count(src.Text, "\n")}
		}
	}
}

// waits reports whether a text must wait for more. An else or a catch may stand on the line after its block.
func waits(src *lang.Source, stream *textfile.Stream) bool {
	const long = 1 << 16 // a longer text is parsed only when the writer pauses, or the time would be quadratic
	if len(src.Text) > long && stream.Soon() {
		return true
	}
	statements, err := lang.Parse(src)
	if err != nil {
		_, withCatch := lang.Parse(&lang.Source{Text: src.Text + "\ncatch { }"})
		return Incomplete(src.Text) || withCatch == nil
	}
	if len(statements) == 0 {
		return false
	}
	last, isIf := statements[len(statements)-1].(*lang.If)
	return isIf && last.Else == nil && stream.Soon()
}
