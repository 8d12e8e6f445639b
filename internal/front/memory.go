package front

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// Past a cap that the system sets, the process is killed, or ends with Go's report of every goroutine.
// So a cap gives a default for --memory, which stops the computation first with a plain error.
const (
	// A cgroup counts the memory in use. The other half is for garbage, and for libpari's stacks.
	cgroupShare = 2
	// ulimit -v counts addresses. Go never gives those back, a list that grows needs its old and its new
	// place at once, and each thread reserves a libpari stack.
	addressShare = 4
	// Each core needs addresses for its threads, its libpari stack and its garbage, which Go takes 64 MB at a time.
	addressesPerJob = 256 << 20
)

const unlimited = math.MaxInt64

// systemCaps are the limits that the system sets on this process, in bytes.
type systemCaps struct {
	addresses int64 // what ulimit -v has left
	resident  int64 // what the cgroup allows
}

func readSystemCaps() systemCaps {
	caps := systemCaps{unlimited, cgroupLimit(os.DirFS("/"))}
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur < unlimited {
		size, _ := processSize()
		caps.addresses = max(int64(limit.Cur)-size, 0)
	}
	return caps
}

// memory returns the default for --memory and the name of the cap behind it, or 0 if there is no cap.
func (c systemCaps) memory() (size int64, origin string) {
	const least = 16 << 20
	switch {
	case c.addresses == unlimited && c.resident == unlimited:
		return 0, ""
	case c.resident == unlimited || c.addresses/addressShare < c.resident/cgroupShare:
		return max(c.addresses/addressShare, least), "ulimit -v"
	}
	return max(c.resident/cgroupShare, least), "the memory limit of this job or container"
}

// processSize returns the addresses that the process has reserved and the memory that it alone holds.
// Both are 0 on a system without /proc.
func processSize() (reserved, resident int64) {
	data, _ := os.ReadFile("/proc/self/statm")
	var pages [3]int64 // reserved, resident, and those of the resident that come from files
	for i, word := range strings.Fields(string(data)) {
		if i < len(pages) {
			pages[i], _ = strconv.ParseInt(word, 10, 64)
		}
	}
	return pages[0] * int64(os.Getpagesize()), (pages[1] - pages[2]) * int64(os.Getpagesize())
}

// cgroupLimit returns the least memory limit of the process's cgroup and of those above it, in version 1
// or 2. A container may see its own cgroup as the top one, and then the folders on the way do not exist.
func cgroupLimit(root fs.FS) int64 {
	const noLimit = 1 << 62 // version 1 writes none as a number close to 2^63
	least := int64(unlimited)
	memberships, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(memberships)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3) // a number, the controllers, and the cgroup
		var mount, file string
		switch {
		case len(fields) < 3:
			continue
		case fields[1] == "":
			mount, file = "sys/fs/cgroup", "memory.max"
		case strings.Contains(","+fields[1]+",", ",memory,"):
			mount, file = "sys/fs/cgroup/"+fields[1], "memory.limit_in_bytes"
		default:
			continue
		}
		for group, more := path.Clean("/"+fields[2]), true; more; group, more = path.Dir(group), group != "/" {
			data, _ := fs.ReadFile(root, path.Join(mount, group, file))
			if limit, err := strconv.ParseInt(strings.TrimSpace(string(data)), 10, 64); err == nil && 0 < limit && limit < noLimit {
				least = min(least, limit)
			}
		}
	}
	return least
}
