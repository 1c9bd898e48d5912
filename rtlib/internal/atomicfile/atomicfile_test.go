//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expect checks that path has the given contents and is alone in its folder.
func expect(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	files, _ := os.ReadDir(filepath.Dir(path))
	if err != nil || string(got) != want || len(files) != 1 {
		t.Errorf("got %q, %v in %v; want %q alone", got, err, files, want)
	}
}

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "a")
	must(t, Write(work.NewTeam(), path, text("old")))
	return path
}

func TestKeepsMode(t *testing.T) {
	for _, mode := range []fs.FileMode{0o600, 0o777} {
		path := oldFile(t)
		must(t, os.Chmod(path, mode))
		must(t, Write(work.NewTeam(), path, text("new")))
		expect(t, path, "new")
		if info, _ := os.Stat(path); info.Mode() != mode {
			t.Errorf("mode %v became %v", mode, info.Mode())
		}
	}
}

func TestFollowsLinks(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "a"), filepath.Join(t.TempDir(), "link")
	relative, err := filepath.Rel(filepath.Dir(link), target)
	must(t, err)
	must(t, os.Symlink(relative, link))
	for _, contents := range []string{"while it dangles", "once it does not"} {
		must(t, Write(work.NewTeam(), link, text(contents)))
		expect(t, target, contents)
	}
}

func TestPanicLeavesTheFile(t *testing.T) {
	path := oldFile(t)
	defer func() {
		if recover() == nil {
			t.Error("the panic was swallowed")
		}
		expect(t, path, "old")
	}()
	Write(work.NewTeam(), path, func(io.Writer) error { panic("interrupted") })
}

// A limit on the size of files fails a write part way, as a full disk does.
func TestFullDiskLeavesTheFile(t *testing.T) {
	if path := os.Getenv("ATOMICFILE_TARGET"); path != "" {
		if err := Write(work.NewTeam(), path, text(string(make([]byte, 4<<20)))); !errors.Is(err, syscall.EFBIG) {
			t.Fatalf("got %v", err)
		}
		return
	}
	path := oldFile(t)
	cmd := exec.Command("sh", "-c", `ulimit -f 1024 && exec "$0" -test.run=FullDisk`, os.Args[0])
	cmd.Env = append(os.Environ(), "ATOMICFILE_TARGET="+path)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
	expect(t, path, "old")
}

func TestRefusesReadOnlyFile(t *testing.T) {
	if os.Getuid() == 0 {
		t.Skip("root may write anything")
	}
	path := oldFile(t)
	must(t, os.Chmod(path, 0o444))
	if err := Write(work.NewTeam(), path, text("new")); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %v", err)
	}
	expect(t, path, "old")
}

func TestWritesIntoPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	received := make(chan []byte)
	go func() {
		got, _ := os.ReadFile(path)
		received <- got
	}()
	must(t, Write(work.NewTeam(), path, text("new")))
	if got := <-received; string(got) != "new" {
		t.Errorf("got %q", got)
	}
}
