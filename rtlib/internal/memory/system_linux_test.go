package memory

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"testing/fstest"
)

func TestCgroupLimit(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		100:       {"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "max\n", "sys/fs/cgroup/a/memory.max": "100\n"},
		200:       {"proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/1\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "200\n"},
		300:       {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "400\n", "sys/fs/cgroup/memory.high": "300\n"},
		unlimited: {"proc/self/cgroup": "0::/\n"},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupLimit(root); got != want {
			t.Errorf("%v gives %d", files, got)
		}
	}
}

// appetites allocate until they are refused. Each runs in a process of its own.
var appetites = map[string]func() error{
	"hoard":  func() error { return hoard(10 << 20) },
	"crumbs": func() error { return hoard(100 << 10) },
	"grow": func() error {
		var last []byte
		for size := 8 << 20; ; size += size / 4 {
			if err := Check(size, 1, float64(size)); err != nil {
				runtime.KeepAlive(last)
				return err
			}
			last = make([]byte, size)
		}
	},
	"litter": func() error {
		debug.SetGCPercent(-1)
		for range 20 {
			if err := Check(1, 1, 20<<20); err != nil {
				return err
			}
			touch(make([]byte, 20<<20))
		}
		return nil
	},
}

func hoard(size int) error {
	var kept [][]byte
	for {
		array, err := take(size)
		if err != nil {
			runtime.KeepAlive(kept)
			return err
		}
		if size < slight {
			touch(array)
		}
		kept = append(kept, array)
	}
}

func TestRefusesBeforeGoCrashes(t *testing.T) {
	if name := os.Getenv("MEMORY_APPETITE"); name != "" {
		Own()
		fmt.Println("result:", appetites[name]())
		return
	}
	skipUnderRace(t)
	for _, c := range []struct{ setup, appetite, want string }{
		{"export BL2GO_MEMORY=64M", "hoard", "in use and the limit is 64.0 MiB"},
		{"export BL2GO_MEMORY=64M", "crumbs", "in use and the limit is 64.0 MiB"},
		{"export BL2GO_MEMORY=64M", "litter", "result: <nil>"},
		{"export BL2GO_MEMORY=plenty", "crumbs", `BL2GO_MEMORY="plenty" is not a size`},
		{"ulimit -v 2000000", "hoard", "result: out of memory"},
		{"ulimit -v 2000000", "grow", "result: out of memory"},
		{"ulimit -v 2000000; export BL2GO_MEMORY=1T", "hoard", "ulimit leaves only"},
		{"ulimit -d 300000", "crumbs", "result: out of memory"},
		{"ulimit -d 300000", "grow", "result: out of memory"},
	} {
		cmd := exec.Command("sh", "-c", c.setup+`; exec "$0" -test.run=BeforeGoCrashes`, os.Args[0])
		cmd.Env = append(os.Environ(), Variable+"=", "MEMORY_APPETITE="+c.appetite)
		if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), c.want) {
			t.Errorf("%s after %s: %v\n%.400s", c.appetite, c.setup, err, out)
		}
	}
}
