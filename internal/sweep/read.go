package sweep

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"desc/internal/base/fault"
)

// Version is the latest version of the file format. A later one must still read all before it.
const Version = 3

// version returns the least version that describes a file. Version 2 added scores and the second stage, which
// a reader of version 1 would mistake for a plain sweep. Version 3 added the identity of a script's family, families
// over Q(t), another score, and survivors without an upper bound.
func (p Parameters) version() int {
	switch {
	case p.Identity != nil || p.Surface != nil || p.Score != nil && !p.Score.isVersion2() || p.Second != nil && p.Second.Order != "":
		return 3
	case p.Score != nil || p.Second != nil:
		return 2
	}
	return 1
}

// follow takes from the parameters of a file what the command line does not say: the stages and cuts of the score,
// the chunks that go with them, and the order of the second stage. So older work goes on as it began.
func (p *Parameters) follow(old Parameters) {
	if p.Second != nil && old.Second != nil {
		p.Second.Order = old.Second.Order
	} else if p.Second == nil && p.Score.agrees(old.Score) {
		p.Score, p.Width = old.Score, old.Width
	}
}

// headerOf returns the parameters in a file, or false if it has none that can be read.
func headerOf(path string) (Parameters, bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return Parameters{}, false
	}
	file, err := os.Open(path)
	if err != nil {
		return Parameters{}, false
	}
	defer file.Close() //nolint:errcheck // only read
	first, _ := bufio.NewReader(io.LimitReader(file, maxLine)).ReadString('\n')
	h, err := readHeader(strings.TrimPrefix(first, "\ufeff"), path)
	return h.Parameters, err == nil
}

// HasOldScore reports whether the file at path is scored, or ordered, by the rule of version 2.
func HasOldScore(path string) bool {
	p, ok := headerOf(path)
	return ok && p.hasOldScore()
}

func (p Parameters) hasOldScore() bool {
	if p.Second != nil {
		return p.Second.Order == ""
	}
	return p.Score.isVersion2()
}

const formatName = "desc-sweep"

// header is the first line of a file.
type header struct {
	Format     string     `json:"format"`
	Version    int        `json:"version"`
	Parameters Parameters `json:"parameters"`
}

// checkpoint says that the lines before it are the whole outcome of the shard's first chunks.
type checkpoint struct {
	Chunks int    `json:"chunks"`
	Counts Counts `json:"counts"`
	Done   bool   `json:"done"`

	Members fingerprint `json:"members,omitempty"` // see isFingerprinted
}

// contents is what a file holds as far as its last checkpoint.
type contents struct {
	header
	state checkpoint
	size  int64 // in bytes; 0 if not even the header is whole
}

const maxLine = 16 << 20

// read calls visit on the records that a checkpoint vouches for. What follows the last checkpoint may be
// torn, and is passed over; damage before it is an error.
func read(file io.Reader, path string, visit func(Record)) (c contents, err error) {
	c.state.Counts = Counts{}
	lines := bufio.NewScanner(file)
	lines.Buffer(nil, maxLine)
	lines.Split(func(data []byte, atEnd bool) (int, []byte, error) {
		if i := bytes.IndexByte(data, '\n'); i >= 0 {
			return i + 1, data[:i+1], nil
		} else if atEnd && len(data) > 0 {
			return len(data), data, nil
		}
		return 0, nil, nil
	})
	var pending []Record
	var offset int64
	var damage error
	vouched := 0
	for number := 1; lines.Scan(); number++ {
		offset += int64(len(lines.Bytes()))
		whole, text := strings.HasSuffix(lines.Text(), "\n"), strings.TrimSpace(strings.TrimPrefix(lines.Text(), "\ufeff"))
		var l line
		switch {
		case text == "":
		case c.size == 0:
			if start := `{"format":"` + formatName; !whole && (strings.HasPrefix(start, text) || strings.HasPrefix(text, start)) {
				return c, nil
			}
			if c.header, err = readHeader(text, path); err != nil {
				return c, err
			}
			c.size = offset
		case json.Unmarshal([]byte(text), &l) != nil || l.Checkpoint == nil:
			if r, ok := l.record(text); ok {
				pending = append(pending, r)
			} else if damage == nil {
				damage = fault.New(fault.Syntax, "%s:%d: this line is damaged, and a checkpoint after it relies on it: %.60s", path, number, text)
			}
		case damage != nil:
			return c, damage
		default:
			if vouched += len(pending); vouched != l.Checkpoint.Counts.records() || l.Checkpoint.Chunks < 0 {
				return c, fault.New(fault.Syntax, "%s:%d: this checkpoint does not match the %d curves above it: the file has been edited", path, number, vouched)
			}
			if !whole && !l.Checkpoint.Done {
				return c, nil
			}
			for _, r := range pending {
				visit(r)
			}
			c.state, c.size, pending = *l.Checkpoint, offset, nil
			c.state.Counts = Counts{}
			c.state.Counts.add(l.Checkpoint.Counts)
		}
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return c, fault.New(fault.Syntax, "%s is not a sweep file: it has a line of over %d MB", path, maxLine>>20)
	} else if err != nil {
		return c, fault.New(fault.IO, "cannot read %s: %v", path, err)
	}
	return c, nil
}

// readFile is read on the file at path.
func readFile(path string, visit func(Record)) (contents, error) {
	file, err := os.Open(path)
	if err != nil {
		return contents{}, fault.File("open", path, err)
	}
	defer file.Close() //nolint:errcheck // only read
	return read(file, path, visit)
}

func readHeader(text, path string) (h header, err error) {
	err = json.Unmarshal([]byte(text), &h)
	switch {
	case h.Format == formatName && h.Version > Version:
		return h, fault.New(fault.Unsupported, "%s has format version %d, and this desc reads up to version %d", path, h.Version, Version)
	case strings.Contains(text, "\x00"):
		return h, fault.New(fault.Syntax, "%s is not a sweep file in UTF-8; if it was saved as UTF-16, convert it back", path)
	case err != nil || h.Format != formatName || h.Version < h.Parameters.version() || h.Parameters.Validate() != nil:
		return h, fault.New(fault.Syntax, "%s is not a sweep file: its first line is not a sweep's header", path)
	}
	return h, nil
}

// flags writes the parameters as they are given on the command line, one for each that can differ.
func (p Parameters) flags() []string {
	command, two, second := "desc sweep", "no --two-descent", SecondStage{}
	if p.TwoDescent {
		two = "--two-descent"
	}
	if p.Second != nil {
		command, second = "desc settle", *p.Second
	}
	scored, cuts := "no --score", []int{}
	if p.Score != nil {
		scored, cuts = fmt.Sprintf("--score --keep %g --score-primes %d", p.Score.Keep, p.Score.Primes), p.Score.Cuts
	}
	rule := "the present score"
	if p.hasOldScore() {
		rule = "the score of version 2 (to make other shards with it, pass --like and one that has it)"
	}
	return []string{
		command, "the family " + p.Family, fmt.Sprintf("a family file with digest %q", p.Digest),
		fmt.Sprintf("--s %d..%d", p.S[0], p.S[1]), fmt.Sprintf("--t %d..%d", p.T[0], p.T[1]), fmt.Sprintf("--min-rank %d", p.MinRank), two,
		fmt.Sprintf("a curve over Q(t) with digest %q", p.Surface.digest()), scored, rule,
		fmt.Sprintf("the cuts %v on the score", cuts), fmt.Sprintf("chunks of %d", p.Width),
		fmt.Sprintf("an input of %d curves with digest %q", second.Curves, second.Input), fmt.Sprintf("--effort %d", second.Effort),
		fmt.Sprintf("--shard %d/%d", p.Shard[0], p.Shard[1]),
	}
}

// mismatch returns an error if the file at path, with the parameters p, is of another sweep than wanted.
func (p Parameters) mismatch(path string, wanted Parameters) error {
	for i, flag := range p.flags() {
		if other := wanted.flags()[i]; flag != other {
			return fault.New(fault.Value, "%s holds another sweep: it was made with %s, not %s", path, flag, other)
		}
	}
	if !p.sameText(wanted) || p.Identity.differs(wanted.Identity) {
		return fault.New(fault.Value, "%s holds another sweep: its family has changed, though the script has not", path)
	}
	return nil
}
