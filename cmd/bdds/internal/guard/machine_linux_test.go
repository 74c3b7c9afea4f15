package guard

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestCgroupLimit(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		math.MaxInt64: {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"},
		1000: {
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max":      "1000\n",
		},
		2000: { // a container sees its own group at the root
			"proc/self/cgroup":                           "5:cpu:/\n4:memory:/docker/1f\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n",
		},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupLimit(root); got != want {
			t.Errorf("%v: got %d, want %d", files, got, want)
		}
	}
}

func TestSlurmLimit(t *testing.T) {
	for want, env := range map[int64]map[string]string{
		math.MaxInt64: {"SLURM_MEM_PER_NODE": "0", "SLURM_CPUS_ON_NODE": "4"},
		600 << 20:     {"SLURM_MEM_PER_NODE": "600", "SLURM_CPUS_ON_NODE": "4"},
		400 << 20:     {"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_ON_NODE": "4"},
		200 << 20:     {"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_ON_NODE": "4", "SLURM_CPUS_PER_TASK": "2"},
	} {
		if got := slurmLimit(func(name string) string { return env[name] }); got != want {
			t.Errorf("%v: got %d, want %d", env, got, want)
		}
	}
}
