package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"desc/internal/base/fault"
)

// File is a sweep file as far as its last checkpoint.
type File struct {
	Parameters
	Records []Record
	Counts  Counts
	Done    bool

	members fingerprint
}

// Read reads a sweep file.
func Read(path string) (*File, error) {
	f := new(File)
	c, err := readFile(path, func(r Record) { f.Records = append(f.Records, r) })
	if err == nil && c.size == 0 {
		err = fault.New(fault.Value, "%s is empty: its sweep has not begun", path)
	}
	f.Parameters, f.Counts, f.Done = c.Parameters, c.state.Counts, c.state.Done
	f.members = c.state.Members
	return f, err
}

// Merge joins all the finished shards of either stage into a new file, with the records of the unsharded run.
func Merge(paths []string, target string) (*Summary, error) {
	whole := &File{Counts: Counts{}}
	owners := map[int]string{}
	var unfinished []string
	unidentified := false
	for i, path := range paths {
		f, err := Read(path)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			whole.Parameters = f.Parameters
		}
		whole.Shard[0] = min(f.Shard[0], whole.Shard[1])
		if err := f.mismatch(path, whole.Parameters); err != nil {
			return nil, err
		}
		if other, twice := owners[f.Shard[0]]; twice {
			return nil, fault.New(fault.Value, "%s and %s are both shard %d", other, path, f.Shard[0])
		}
		if owners[f.Shard[0]] = path; !f.Done {
			unfinished = append(unfinished, path)
		}
		whole.Records = append(whole.Records, f.Records...)
		whole.Counts.add(f.Counts)
		whole.members += f.members
		whole.Identity, unidentified = cmp.Or(whole.Identity, f.Identity), unidentified || f.Identity == nil
	}
	if err := incomplete(owners, whole.Shard[1], unfinished); err != nil {
		return nil, err
	}
	if whole.Shard = [2]int{1, 1}; unidentified {
		whole.Identity, whole.members = nil, 0
	}
	if whole.Second == nil {
		slices.SortFunc(whole.Records, inBoxOrder)
	} else {
		slices.SortFunc(whole.Records, inOrder)
	}
	return whole.write(target)
}

func incomplete(owners map[int]string, shards int, unfinished []string) error {
	var faults, missing []string
	for i := 1; i <= shards && len(missing) < 20; i++ {
		if owners[i] == "" {
			missing = append(missing, fmt.Sprint(i))
		}
	}
	if missing != nil {
		faults = append(faults, fmt.Sprintf("%d of the %d shards are missing, starting with %s", shards-len(owners), shards, strings.Join(missing, ", ")))
	}
	if unfinished != nil {
		faults = append(faults, "these shards are unfinished, and their commands will resume them: "+strings.Join(unfinished, ", "))
	}
	if faults == nil {
		return nil
	}
	return fault.New(fault.Value, "%s", strings.Join(faults, "; "))
}

// write saves a finished sweep, unless the file holds it already.
func (f *File) write(path string) (*Summary, error) {
	out, err := openOutput(path, f.Parameters)
	if err != nil {
		return nil, err
	}
	if out.state.Done && (out.state.Members != f.members || out.state.Counts.Total() != f.Counts.Total()) {
		return nil, errors.Join(fault.New(fault.Value, "%s holds other curves than the shards: choose another name", path), out.close())
	}
	if !out.state.Done {
		if out.state.Chunks > 0 {
			return nil, errors.Join(fault.New(fault.Value, "%s holds an unfinished sweep: choose another name", path), out.close())
		}
		out.state = checkpoint{f.chunks(), f.Counts, true, f.members}
		for _, r := range f.Records {
			out.add(r)
		}
		err = out.checkpoint()
	}
	return out.summary(), cmp.Or(err, out.close())
}
