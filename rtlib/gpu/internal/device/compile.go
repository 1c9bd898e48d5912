package device

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/driver"
	"github.com/blastoff-lang/bl2go/rtlib/internal/atomicfile"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Source is a kernel's text. That is long, so a short key stands for it until it is needed.
type Source struct {
	Key  string
	Text func() string
}

type compilation struct {
	done   chan struct{}
	kernel driver.Kernel
	err    error
}

// Kernel returns s, once it has been compiled.
func (c *Call) Kernel(s Source) driver.Kernel {
	job := c.compilation(s)
	c.team.Await(job.done)
	c.check(job.err)
	return job.kernel
}

// KernelIfReady is Kernel for a caller that has another way until then.
func (c *Call) KernelIfReady(s Source) (k driver.Kernel, ok bool) {
	select {
	case <-c.compilation(s).done:
		return c.Kernel(s), true
	default:
		return 0, false
	}
}

// compilation starts to compile s, unless that has begun. It outlives the call that asked.
func (d *Device) compilation(s Source) *compilation {
	found, ok := d.kernels.Load(s.Key)
	if ok {
		return found.(*compilation)
	}
	job := &compilation{done: make(chan struct{})}
	if found, ok = d.kernels.LoadOrStore(s.Key, job); ok {
		return found.(*compilation)
	}
	text := fmt.Sprintf("#define GROUP_SIZE %d\n%s%s", driver.GroupSize, d.driver.Dialect(), s.Text())
	go func() {
		defer close(job.done)
		if job.kernel, job.err = d.compile(text); job.err != nil {
			job.err = fmt.Errorf("its driver cannot compile a kernel; update it, or run without the GPU: %.2000w", job.err)
		}
	}()
	return job
}

// compile goes through the user's cache, and does without if that cannot be read or written.
// A file there is a binary and its checksum, since a driver may crash on a damaged one.
func (d *Device) compile(text string) (driver.Kernel, error) {
	path := d.cachePath(text)
	if file, err := os.ReadFile(path); err == nil && len(file) > sha256.Size {
		if binary := file[:len(file)-sha256.Size]; bytes.Equal(sealed(binary), file) {
			if k, err := d.driver.Load(binary); err == nil {
				return k, nil
			}
		}
	}
	binary, err := d.driver.Compile(text)
	if err != nil {
		return 0, err
	}
	if path != "" && os.MkdirAll(filepath.Dir(path), 0o777) == nil {
		atomicfile.WriteDerived(work.NewTeam(), path, func(w io.Writer) error {
			_, err := w.Write(sealed(binary))
			return err
		})
	}
	return d.driver.Load(binary)
}

func sealed(binary []byte) []byte {
	sum := sha256.Sum256(binary)
	return append(bytes.Clone(binary), sum[:]...)
}

func (d *Device) cachePath(text string) string {
	cache, err := os.UserCacheDir()
	if err != nil || !filepath.IsAbs(cache) {
		return ""
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%v %s\n%s", d.Info, d.Version, text))
	return filepath.Join(cache, "bl2go", "kernels", fmt.Sprintf("%.16x", sum))
}
