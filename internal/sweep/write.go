package sweep

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"time"

	"desc/internal/base/fault"
	"desc/internal/base/textfile"
)

// output is a sweep file open for appending. Records reach the disk only together with a checkpoint.
type output struct {
	file    *os.File
	state   checkpoint
	seen    map[curveKey]bool
	table   *Summary
	pending bytes.Buffer
	saved   int // the chunks at the last checkpoint
	synced  time.Time
}

const (
	chunksPerCheckpoint = 32
	syncInterval        = 5 * time.Second
)

// openOutput starts a file, or cuts one of the same sweep back to its last checkpoint. Any other file is left alone.
func openOutput(path string, p Parameters) (*output, error) {
	file, err := textfile.OpenToResume(path)
	if err != nil {
		return nil, err
	}
	o := &output{file: file, seen: map[curveKey]bool{}, table: newSummary(p)}
	if err := o.resume(p); err != nil {
		return nil, cmp.Or(err, file.Close())
	}
	return o, nil
}

func (o *output) resume(p Parameters) error {
	path := o.file.Name()
	c, err := read(o.file, path, o.note)
	if err != nil {
		return err
	}
	o.state, o.saved = c.state, c.state.Chunks
	if c.size > 0 {
		if err := c.Parameters.mismatch(path, p); err != nil || c.state.Done {
			return err
		}
	}
	if err := textfile.ResumeAt(o.file, c.size); err != nil || c.size > 0 {
		return err
	}
	return o.flush(header{formatName, p.version(), p})
}

// add takes a record that has been counted. A survivor of the first stage whose curve was reported before is
// counted as a repeat instead.
func (o *output) add(r Record) {
	if !r.IsUndecided() && o.seen[r.curve] && o.table.Second == nil {
		o.state.Counts.add(Counts{survivors: -1, repeated: 1})
		return
	}
	o.note(r)
	o.pending.WriteString(r.Line + "\n")
}

func (o *output) note(r Record) {
	o.seen[r.curve] = true
	o.table.add(r)
}

func (o *output) summary() *Summary {
	o.table.Counts = o.state.Counts
	return o.table
}

func (o *output) addChunk(chunk outcome) error {
	o.state.Chunks++
	o.state.Counts.add(chunk.counts)
	o.state.Members += chunk.members
	for _, text := range chunk.records {
		var l line
		err := json.Unmarshal([]byte(text), &l)
		r, ok := l.record(text)
		if err != nil || !ok {
			return fault.New(fault.Internal, "a malformed record: %.200s", text)
		}
		o.add(r)
	}
	// A chunk that needed the general descent is worth a checkpoint of its own.
	if len(chunk.records) > 0 || o.state.Chunks%chunksPerCheckpoint == 0 || chunk.counts.general() > 16 {
		return o.checkpoint()
	}
	return nil
}

func (o *output) checkpoint() error {
	if o.saved == o.state.Chunks && !o.state.Done {
		return nil
	}
	o.saved = o.state.Chunks
	return o.flush(map[string]checkpoint{"checkpoint": o.state})
}

// flush writes the pending records and a last line.
func (o *output) flush(last any) error {
	if err := json.NewEncoder(&o.pending).Encode(last); err != nil {
		return err
	}
	_, err := o.pending.WriteTo(o.file)
	if err == nil && (o.state.Done || time.Since(o.synced) > syncInterval) {
		err, o.synced = o.file.Sync(), time.Now()
	}
	if err != nil {
		return fault.New(fault.IO, "%v; the same command will resume from the last checkpoint", fault.File("write", o.file.Name(), err))
	}
	return nil
}

func (o *output) close() error { return fault.File("close", o.file.Name(), o.file.Close()) }
