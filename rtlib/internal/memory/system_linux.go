package memory

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// installed returns the machine's memory, or the process's share of it.
func installed() int64 {
	size := cgroupLimit(os.DirFS("/"))
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) == nil {
		size = min(size, int64(info.Totalram)*int64(info.Unit))
	}
	return size
}

// cgroupLimit returns the tightest limit on the process's control groups and
// their ancestors. In a container the group's own folder is mounted as the top
// one, where the walk ends.
func cgroupLimit(root fs.FS) int64 {
	size := int64(unlimited)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		mount, files := "sys/fs/cgroup", []string{"memory.max", "memory.high"} // past the second, a process crawls
		if strings.Contains(controllers, "memory") {
			mount, files = "sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}
		} else if controllers != "" {
			continue
		}
		for group = path.Join("/", group); ; group = path.Dir(group) {
			for _, file := range files {
				text, _ := fs.ReadFile(root, path.Join(mount, group, file))
				if n, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
					size = min(size, n)
				}
			}
			if group == "/" {
				break
			}
		}
	}
	return size
}

// An rlimit bounds one of the page counts in /proc/self/statm.
type rlimit struct {
	bytes int64
	field int
	slack int64 // what the runtime may map beyond a request
}

var rlimits = sync.OnceValue(func() (set []rlimit) {
	add := func(resource, field int, slack int64) {
		var r syscall.Rlimit
		if syscall.Getrlimit(resource, &r) == nil && r.Cur < unlimited {
			set = append(set, rlimit{int64(r.Cur), field, slack})
		}
	}
	// Addresses are reserved in aligned arenas of 64 MiB, and made writable in
	// smaller steps.
	add(syscall.RLIMIT_AS, 0, 144<<20)
	add(syscall.RLIMIT_DATA, 5, 32<<20)
	return set
})

// mappable returns how much the heap can grow before it meets an rlimit.
func mappable() int64 {
	room := int64(unlimited)
	if len(rlimits()) == 0 {
		return room
	}
	statm, _ := os.ReadFile("/proc/self/statm")
	fields := strings.Fields(string(statm))
	for _, r := range rlimits() {
		used := r.bytes / 2 // a guess, for want of /proc
		if r.field < len(fields) {
			pages, _ := strconv.ParseInt(fields[r.field], 10, 64)
			used = pages * int64(os.Getpagesize())
		}
		// The runtime's own tables grow with the heap.
		room = min(room, max(0, r.bytes-used-r.slack)/64*63)
	}
	return room
}
