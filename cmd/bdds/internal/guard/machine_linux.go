package guard

import (
	"cmp"
	"io/fs"
	"math"
	"os"
	"path"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// DefaultMemory returns the share of memory that a run takes when no limit is
// given. The rest is room for a table that doubles between two polls.
func DefaultMemory() int64 {
	root := os.DirFS("/")
	allowed := min(cgroupLimit(root), slurmLimit(os.Getenv), ulimit(unix.RLIMIT_RSS), addressSpaceLimit)
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) == nil {
		allowed = min(allowed, int64(info.Totalram)*int64(info.Unit))
	}
	share := allowed / 3 * 2
	if left, safe := AddressSpace(); left > 0 {
		share = min(share, safe)
	}
	return max(share, leastMemory)
}

// AddressSpace returns what `ulimit -v` and `ulimit -d` leave, or 0 if neither is set, and
// how much of it a run can safely use: the runtime reserves much, and frees none.
func AddressSpace() (left, safe int64) {
	root := os.DirFS("/")
	if min(ulimit(unix.RLIMIT_AS), ulimit(unix.RLIMIT_DATA)) == math.MaxInt64 {
		return 0, 0
	}
	left = max(min(addressSpaceLeft(root, unix.RLIMIT_AS, "VmSize:"), addressSpaceLeft(root, unix.RLIMIT_DATA, "VmData:")), leastMemory)
	return left, max(left/3, leastMemory)
}

// LimitMallocArenas restarts the program with one malloc arena for the C library, if
// `ulimit -v` is set. The flags' library links that in, and it would reserve
// 64 MB for each thread: under a gigabyte or two, all that the heap could have.
func LimitMallocArenas() {
	const arenas = "MALLOC_ARENA_MAX"
	if ulimit(unix.RLIMIT_AS) > 8<<30 || os.Getenv(arenas) != "" {
		return
	}
	if self, err := os.Executable(); err == nil {
		_ = unix.Exec(self, os.Args, append([]string{arenas + "=1"}, os.Environ()...)) // or else go on as we are
	}
}

// addressSpaceLimit matters on a 32-bit system.
const addressSpaceLimit = math.MaxInt

// leastMemory is enough to start and to say what is wrong.
const leastMemory = 16 << 20

// cgroupLimit returns the lowest limit on the process's control groups and their ancestors.
func cgroupLimit(root fs.FS) int64 {
	limit := int64(math.MaxInt64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without it there is no limit
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		var mount, file string
		switch {
		case len(fields) < 3:
			continue
		case fields[1] == "": // version 2
			mount, file = "sys/fs/cgroup", "memory.max"
		case strings.Contains(fields[1], "memory"):
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		default:
			continue
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join(mount, group, file))
			if bytes, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
				limit = min(limit, bytes)
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}

// slurmLimit returns a Slurm job's allowance on this node, which by default no
// control group enforces. srun may give it only as `ulimit -m`, which Linux ignores.
func slurmLimit(getenv func(string) string) int64 {
	number := func(name string) int64 {
		n, _ := strconv.ParseInt(getenv(name), 10, 32) // 0 if it is not set
		return max(n, 0)
	}
	cpus := cmp.Or(number("SLURM_CPUS_PER_TASK"), number("SLURM_CPUS_ON_NODE"), 1)
	megabytes := cmp.Or(number("SLURM_MEM_PER_NODE"), number("SLURM_MEM_PER_CPU")*cpus)
	if megabytes == 0 || megabytes > math.MaxInt64>>20 { // 0 asks for all that the node has
		return math.MaxInt64
	}
	return megabytes << 20
}

func ulimit(resource int) int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return math.MaxInt64
	}
	return int64(min(limit.Cur, math.MaxInt64))
}

// addressSpaceLeft returns a ulimit, less the figure in the process's status that counts against it.
func addressSpaceLeft(root fs.FS, resource int, figure string) int64 {
	status, _ := fs.ReadFile(root, "proc/self/status")
	_, rest, _ := strings.Cut(string(status), figure)
	number, _, _ := strings.Cut(rest, "kB")
	taken, _ := strconv.ParseInt(strings.TrimSpace(number), 10, 64)
	return ulimit(resource) - taken<<10
}

// preferHugePages asks for huge pages where the heap will grow first. In a
// virtual machine, faulting small pages in takes up to a quarter of a short run.
// Go has no call for this, so a block is allocated, marked and freed untouched:
// the mark stays with its addresses, which the heap uses again.
var preferHugePages = sync.OnceFunc(func() {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	_ = unix.Madvise(make([]byte, 64<<20), unix.MADV_HUGEPAGE) // only advice
	debug.FreeOSMemory()
})
