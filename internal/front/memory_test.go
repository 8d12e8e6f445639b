package front

import (
	"context"
	"strings"
	"testing"
	"testing/fstest"

	"desc/internal/base/fault"
)

func TestCgroupLimits(t *testing.T) {
	const none = "9223372036854771712\n"
	for name, c := range map[string]struct {
		want  int64
		files map[string]string
	}{
		"version 2, set on the job above the task": {2 << 30, map[string]string{
			"proc/self/cgroup": "0::/slurm/job_7/task_0\n",
			"sys/fs/cgroup/slurm/job_7/task_0/memory.max": "max\n",
			"sys/fs/cgroup/slurm/job_7/memory.max":        "2147483648\n",
			"sys/fs/cgroup/slurm/memory.max":              "8589934592\n",
		}},
		"version 2, in a container": {1 << 29, map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "536870912\n"}},
		"version 1, in a container that sees the host's path": {1 << 30, map[string]string{
			"proc/self/cgroup": "5:cpu,cpuacct:/docker/ab\n4:memory:/docker/ab\n0::/\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "1073741824\n",
		}},
		"version 1, no limit": {unlimited, map[string]string{
			"proc/self/cgroup": "4:memory:/a\n", "sys/fs/cgroup/memory/a/memory.limit_in_bytes": none, "sys/fs/cgroup/memory/memory.limit_in_bytes": none,
		}},
		"no cgroups": {unlimited, nil},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupLimit(root); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestTheTighterCapGivesTheDefault(t *testing.T) {
	for caps, want := range map[systemCaps]int64{
		{unlimited, unlimited}: 0, {4 << 30, unlimited}: 1 << 30, {unlimited, 4 << 30}: 2 << 30, {16 << 30, 4 << 30}: 2 << 30, {4 << 30, 4 << 30}: 1 << 30,
	} {
		if got, _ := caps.memory(); got != want {
			t.Errorf("%v: got %d, want %d", caps, got, want)
		}
	}
}

// Memory that Go does not count, such as libpari's, still counts towards the cgroup's limit.
func TestAProcessNearItsCgroupLimitIsStopped(t *testing.T) {
	_, resident := processSize()
	if resident == 0 {
		t.Skip("there is no /proc")
	}
	err := Limits{Memory: 1 << 40, residentCap: resident / 2}.Run(func(ctx context.Context) error {
		<-ctx.Done()
		return ctx.Err()
	})
	if !fault.Is(err, fault.Limit) || !strings.Contains(err.Error(), "job or container") {
		t.Errorf("got %v", err)
	}
}
