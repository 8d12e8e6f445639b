package cubicdescent

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"io"
	"math/big"
	"os"
	"slices"

	"desc/internal/algebra/word"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/textfile"
)

// A file of relations is JSON Lines: a header, and then a line for each batch. A line that a kill has cut short is
// dropped. Nothing in the file is trusted, since F is factored again at each pair.
const (
	formatName    = "desc relations"
	formatVersion = 1
	// A stored row lists the primes from this one on. The others are found again by trial.
	leastStored = 100
)

type header struct {
	Format  string    `json:"format"`
	Version int       `json:"version"`
	Cubic   [3]string `json:"b2_b4_b6"`
	X       [4]string `json:"x"` // Form.M
}

type storedBatch struct {
	From uint64  `json:"from"`
	To   uint64  `json:"to"`
	Rows [][]int `json:"rows"` // a, b and the primes
}

// A journal is a file of relations that is open for appending. The nil journal keeps nothing.
type journal struct {
	file *os.File
	from [4]zz.Int // takes the pairs of this run to those of the file
}

func (k *Field) header() header {
	h := header{Format: formatName, Version: formatVersion}
	h.Cubic = [3]string{k.cubic.B2.String(), k.cubic.B4.String(), k.cubic.B6.String()}
	for i, m := range k.M {
		h.X[i] = m.String()
	}
	return h
}

// IsRelationsFile reports whether a file starts as one of relations does.
func IsRelationsFile(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	var h header
	return json.NewDecoder(io.LimitReader(file, 1<<20)).Decode(&h) == nil && h.Format == formatName
}

// readLines passes on the header and the other whole lines of a file, and returns their length.
func readLines(ctx context.Context, file *os.File, first func(header) error, each func(line []byte) error) (size int64, err error) {
	reader := bufio.NewReader(file)
	for number := 1; ; number++ {
		line, err := reader.ReadBytes('\n')
		if errors.Is(err, io.EOF) && (number > 1 || isHeaderStart(line)) {
			return size, nil
		} else if err != nil && !errors.Is(err, io.EOF) {
			return 0, fault.File("read", file.Name(), err)
		}
		var h header
		switch {
		case number > 1:
			err = each(line)
		case err != nil || json.Unmarshal(line, &h) != nil || h.Format != formatName:
			err = errors.New("this is not a file of relations")
		case h.Version != formatVersion:
			err = errors.New("the file is from a later version of desc")
		default:
			err = first(h)
		}
		if err != nil {
			return 0, fault.New(fault.Value, "%s, line %d: %v", file.Name(), number, err)
		}
		if size += int64(len(line)); ctx.Err() != nil {
			return 0, context.Cause(ctx)
		}
	}
}

// isHeaderStart reports whether text can be what a kill has left of a header.
func isHeaderStart(text []byte) bool {
	start := []byte(`{"format":"` + formatName + `"`)
	return bytes.HasPrefix(start, text) || bytes.HasPrefix(text, start)
}

// openJournal starts a file, or passes on the rows of one for the same curve. Any other file is left alone.
func (b *base) openJournal(ctx context.Context, path string, take func(batch)) (*journal, error) {
	file, err := textfile.OpenToResume(path)
	if err != nil {
		return nil, err
	}
	j, own := &journal{file, between(b.M, b.M)}, b.header()
	var to [4]zz.Int
	size, err := readLines(ctx, file, func(h header) error {
		if h.Cubic != own.Cubic {
			return errors.New("the relations are for another curve")
		}
		m, ok := parseMatrix(h.X)
		if !ok {
			return errors.New(`"x" is not an invertible matrix of integers`)
		}
		j.from, to = between(b.M, m), between(m, b.M)
		return nil
	}, func(line []byte) error {
		var stored storedBatch
		if err := json.Unmarshal(line, &stored); err != nil {
			return err
		}
		read, err := b.restore(stored, to)
		take(read)
		return err
	})
	if err == nil {
		err = textfile.ResumeAt(file, size)
	}
	if err == nil && size == 0 {
		err = fault.File("write", path, json.NewEncoder(file).Encode(own))
	}
	if err != nil {
		return nil, cmp.Or(err, file.Close())
	}
	return j, nil
}

func parseMatrix(texts [4]string) (m [4]zz.Int, ok bool) {
	for i, text := range texts {
		n, ok := new(big.Int).SetString(text, 10)
		if !ok {
			return m, false
		}
		m[i] = zz.Big(n)
	}
	return m, !(&Form{M: m}).det().IsZero()
}

// between returns the matrix that takes a pair under one change of variable to the pair of the same x under another.
// They differ when more primes have become known.
func between(from, to [4]zz.Int) (m [4]zz.Int) {
	for i := range 2 {
		m[i] = to[3].Mul(from[i]).Sub(to[1].Mul(from[2+i]))
		m[2+i] = to[0].Mul(from[2+i]).Sub(to[2].Mul(from[i]))
	}
	content := m[0].GCD(m[1]).GCD(m[2]).GCD(m[3])
	for i := range m {
		m[i] = m[i].Exact(content)
	}
	return m
}

// moved returns the image of a pair, and whether it fits in machine words.
func moved(m [4]zz.Int, u Pair) (Pair, bool) {
	change, a, b := Form{M: m}, zz.Of(u.A), zz.Of(u.B)
	x, z := change.x(a, b), change.z(a, b)
	g := x.GCD(z)
	if g.IsZero() {
		return Pair{}, false
	}
	first, fits := x.Exact(g).Small()
	second, fitsToo := z.Exact(g).Small()
	return Pair{first, second}.positive(), fits && fitsToo
}

// restore checks the rows of a stored batch. A false one is an error. A true one that this base cannot use is left out.
func (b *base) restore(stored storedBatch, to [4]zz.Int) (batch, error) {
	read := batch{from: stored.From, to: stored.To}
	sameForm := to[1].IsZero() && to[2].IsZero() && to[0].Equal(to[3])
	for _, numbers := range stored.Rows {
		if len(numbers) < 2 || numbers[0] == 0 && numbers[1] == 0 {
			return read, errors.New("a relation must start with a pair that is not (0, 0)")
		}
		u, fits := moved(to, Pair{numbers[0], numbers[1]})
		if !fits || b.bigness(u) >= maxValue || b.isOrigin(u) {
			continue
		}
		value, primes := b.size(u), make([]uint64, 0, 32)
		for p := range word.Primes(2, leastStored) {
			primes = value.remove(primes, p)
		}
		for _, p := range numbers[2:] {
			if p < 2 || !b.isListed(uint64(p)) && !word.IsPrime(uint64(p)) {
				return read, fault.New(fault.Value, "%d is not a prime", p)
			}
			primes = value.remove(primes, uint64(p))
		}
		for _, p := range b.Special {
			if !sameForm && p.BitLen() <= maxLatticeBits {
				primes = value.remove(primes, p.Wrapped())
			}
		}
		if value != (wide{1}) && sameForm {
			return read, fault.New(fault.Value, "the primes of the relation %v do not make up its value", numbers)
		}
		unusable := func(p uint64) bool { return !b.admits(p) || p >= maxLarge && !b.isSpecial(p) }
		if value == (wide{1}) && !slices.ContainsFunc(primes, unusable) {
			read.rows = append(read.rows, Row{u, primes})
		}
	}
	return read, nil
}

func (b *base) isListed(p uint64) bool { return p < b.bound && p%2 == 1 && b.first[p/2] != 0 }

func (j *journal) write(b batch) error {
	if j == nil {
		return nil
	}
	stored := storedBatch{b.from, b.to, make([][]int, 0, len(b.rows))}
	for _, r := range b.rows {
		u, fits := moved(j.from, r.Pair)
		numbers := []int{u.A, u.B}
		for _, p := range slices.Compact(slices.Sorted(slices.Values(r.Primes))) {
			if p >= leastStored {
				numbers = append(numbers, int(p))
			}
		}
		if fits {
			stored.Rows = append(stored.Rows, numbers)
		}
	}
	return fault.File("write", j.file.Name(), json.NewEncoder(j.file).Encode(stored))
}

func (j *journal) close() error {
	if j == nil {
		return nil
	}
	return fault.File("write", j.file.Name(), cmp.Or(j.file.Sync(), j.file.Close()))
}

// Merge joins files of relations for one curve into one, which keeps any that it has. It returns the number of batches.
func Merge(ctx context.Context, out string, paths []string) (batches int, err error) {
	var text bytes.Buffer
	var first header
	seen := map[[sha256.Size]byte]bool{}
	if _, err := os.Stat(out); err == nil {
		paths = append(slices.Clip(paths), out)
	}
	for _, path := range paths {
		file, err := os.Open(path)
		if err != nil {
			return 0, fault.File("read", path, err)
		}
		_, err = readLines(ctx, file, func(h header) error {
			if text.Len() == 0 {
				first = h
				return json.NewEncoder(&text).Encode(h)
			} else if h != first {
				return errors.New("the relations are for another curve, or were made with other primes")
			}
			return nil
		}, func(line []byte) error {
			if key := sha256.Sum256(line); !seen[key] {
				seen[key] = true
				text.Write(line)
			}
			return nil
		})
		if err = cmp.Or(err, file.Close()); err != nil {
			return 0, err
		}
	}
	return len(seen), textfile.Write(out, text.String())
}
