package kernel

import (
	"crypto/rand"
	"io"
	"strings"
	"sync"
	"time"
)

// Printed text and progress are gathered for this long, because Jupyter drops a flood of small messages.
const gatherFor = 100 * time.Millisecond

// maxPrinted is the most text that a cell sends. A browser would not survive a loop that prints without end.
const maxPrinted = 8 << 20

// page is the output area of the cell that is running. Any goroutine may write to it.
type page struct {
	publish func(parent *request, kind string, content fields)

	mu      sync.Mutex
	cell    *request // nil if output is to be dropped
	stream  string   // "stdout" or "stderr": that of the text
	text    strings.Builder
	printed int
	timer   *time.Timer // set while something waits to be sent

	progress, progressShown string
	progressID              string // of the display that holds it, or "" if there is none yet
}

func (p *page) open(cell *request) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.cell, p.printed, p.progressID = cell, 0, ""
}

func (p *page) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.progress = ""
	p.flush()
	p.cell = nil
}

// show sends a message, after the text that was printed before it.
func (p *page) show(kind string, content fields) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.cell != nil {
		p.flush()
		p.publish(p.cell, kind, content)
	}
}

func (p *page) picture(svg string) {
	p.show("display_data", fields{"data": fields{"image/svg+xml": svg, "text/plain": "<picture>"}, "metadata": fields{}})
}

func (p *page) write(stream, text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.cell == nil || text == "" || p.printed > maxPrinted {
		return
	}
	if p.printed += len(text); p.printed > maxPrinted {
		stream, text = "stderr", "The rest of what this cell prints is left out, since it passes 8 MB; write_text can save it.\n"
	}
	if stream != p.stream {
		p.flush()
	}
	p.stream = stream
	p.text.WriteString(text)
	p.flushSoon()
}

// fit cuts the text of a value or an error to the room that the cell has left, or at least to a screenful.
func (p *page) fit(text string) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	room := max(maxPrinted-p.printed, 4096)
	if len(text) <= room {
		return text
	}
	return strings.ToValidUTF8(text[:room], "") + "\n... The rest is left out, since the cell passes 8 MB; write_text can save it."
}

// status shows one passing line, which "" clears.
func (p *page) status(text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.cell != nil {
		p.progress = text
		p.flushSoon()
	}
}

func (p *page) flushSoon() {
	if p.timer == nil {
		p.timer = time.AfterFunc(gatherFor, func() {
			p.mu.Lock()
			defer p.mu.Unlock()
			p.timer = nil
			p.flush()
		})
	}
}

func (p *page) flush() {
	if p.text.Len() > 0 {
		p.publish(p.cell, "stream", fields{"name": p.stream, "text": p.text.String()})
		p.text.Reset()
	}
	if p.progress == p.progressShown {
		return
	}
	kind := "update_display_data"
	if p.progressID == "" {
		kind, p.progressID = "display_data", rand.Text()
	}
	p.progressShown = p.progress
	p.publish(p.cell, kind, fields{"data": fields{"text/plain": p.progress}, "metadata": fields{}, "transient": fields{"display_id": p.progressID}})
}

type streamWriter struct {
	page   *page
	stream string
}

func (p *page) writer(stream string) io.Writer { return streamWriter{p, stream} }

func (w streamWriter) Write(text []byte) (int, error) {
	w.page.write(w.stream, string(text))
	return len(text), nil
}
