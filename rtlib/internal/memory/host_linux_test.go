package memory

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

const mib = 1 << 20

func take(size int) ([]byte, error) { return Make[byte](Request{Rows: size, Cols: 1}, int64(size)) }

func touch(array []byte) []byte {
	for i := 0; i < len(array); i += os.Getpagesize() {
		array[i] = 1
	}
	return array
}

func forcedCollections() uint64 {
	sample := []metrics.Sample{{Name: "/gc/cycles/forced:gc-cycles"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func skipUnderRace(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector needs more memory than these limits leave")
	}
}

// hosts are processes that use the runtime as a library. Each has a process to
// itself, with that setting, and says what happened.
var hosts = map[string]struct {
	setting, want string
	run           func() string
}{
	"a crowd gets no more than the limit": {"BL2GO_MEMORY=100M", "3 granted, 29 refused", func() string {
		var refused atomic.Int32
		var callers sync.WaitGroup
		arrays := make([][]byte, 32)
		for i := range arrays {
			callers.Go(func() {
				var err error
				if arrays[i], err = take(28 * mib); errors.Is(err, fault.ErrMemory) {
					refused.Add(1)
				}
			})
		}
		callers.Wait()
		granted := slices.DeleteFunc(arrays, func(a []byte) bool { return a == nil })
		return fmt.Sprintf("%d granted, %d refused", len(granted), refused.Load())
	}},
	"untouched memory of the host is free": {"BL2GO_MEMORY=64M", "<nil>", func() string {
		defer runtime.KeepAlive(make([]byte, 512*mib))
		_, err := take(32 * mib)
		return fmt.Sprint(err)
	}},
	"our own arrays count once": {"BL2GO_MEMORY=100M", "<nil>", func() string {
		first, _ := take(40 * mib)
		defer runtime.KeepAlive(touch(first))
		_, err := take(40 * mib)
		return fmt.Sprint(err)
	}},
	"memory outside the heap counts": {"BL2GO_MEMORY=64M", "in use and the limit is 64.0 MiB; set BL2GO_MEMORY to change it, as in BL2GO_MEMORY=16GiB, 0 collections", func() string {
		outside, _ := syscall.Mmap(-1, 0, 56*mib, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
		touch(outside)
		_, err := take(32 * mib)
		return fmt.Sprintf("%v, %d collections", err, forcedCollections())
	}},
	"GOMEMLIMIT is a limit": {"GOMEMLIMIT=64MiB", "in use and the limit is 64.0 MiB; GOMEMLIMIT", func() string {
		return fmt.Sprint(hoard(8 * mib))
	}},
	"GOMEMLIMIT leaves collecting to Go": {"GOMEMLIMIT=64MiB", "<nil>, forced rarely: true", func() string {
		debug.SetGCPercent(-1)
		defer runtime.KeepAlive(touch(make([]byte, 16*mib)))
		// What is allocated during a slow collection passes for live, which can force another.
		// Forcing them all would take eight.
		outcome, _, _ := strings.Cut(churn(), ",")
		return fmt.Sprintf("%s, forced rarely: %v", outcome, forcedCollections() <= 4)
	}},
	"vacant pages cause no collection": {"BL2GO_MEMORY=64M", "<nil>, 1 collections", func() string {
		runtime.KeepAlive(touch(make([]byte, 60*mib)))
		runtime.GC()
		return churn()
	}},
	"refusals share one collection": {"BL2GO_MEMORY=64M", "20 refused, 1 collections", func() string {
		defer runtime.KeepAlive(touch(make([]byte, 48*mib)))
		refused := 0
		for range 20 {
			if _, err := take(24 * mib); err != nil {
				refused++
			}
		}
		return fmt.Sprintf("%d refused, %d collections", refused, forcedCollections())
	}},
	"an ended call makes room": {"BL2GO_MEMORY=64M", "refused true, then <nil>", func() string {
		call := NewBudget(0)
		held, _ := Make[byte](Request{Budget: call}, 40*mib)
		_, before := take(40 * mib)
		runtime.KeepAlive(held)
		call.End()
		_, after := take(40 * mib)
		return fmt.Sprintf("refused %v, then %v", before != nil, after)
	}},
	"huge pages wait to be asked for": {"", "advised false, then true", func() string {
		advised := func() bool {
			array, _ := take(8 * mib)
			defer runtime.KeepAlive(array)
			maps, _ := os.ReadFile("/proc/self/smaps")
			return strings.Contains(string(maps), " hg")
		}
		before := advised()
		UseHugePages()
		_, err := os.Stat("/sys/kernel/mm/transparent_hugepage") // a kernel may lack them
		return fmt.Sprintf("advised %v, then %v", before, advised() || err != nil)
	}},
}

// churn makes far more garbage than any of the limits.
func churn() string {
	var err error
	for i := 0; i < 100 && err == nil; i++ {
		var array []byte
		array, err = take(4 * mib)
		touch(array)
	}
	return fmt.Sprintf("%v, %d collections", err, forcedCollections())
}

func TestAsAGuest(t *testing.T) {
	if name := os.Getenv("MEMORY_HOST"); name != "" {
		fmt.Println(hosts[name].run())
		return
	}
	skipUnderRace(t)
	for name, host := range hosts {
		cmd := exec.Command(os.Args[0], "-test.run=AsAGuest")
		cmd.Env = append(os.Environ(), Variable+"=", "GOMEMLIMIT=", "MEMORY_HOST="+name, host.setting)
		if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), host.want) {
			t.Errorf("%s: %v\n got %.400s\nwant %s", name, err, out, host.want)
		}
	}
}
