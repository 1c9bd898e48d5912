package atomicfile

import (
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

func overwritten(t *testing.T, path, text string) {
	t.Helper()
	if err := Write(work.NewTeam(), path, func(w io.Writer) error { _, err := io.WriteString(w, text); return err }); err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(path); string(got) != text {
		t.Errorf("the file has %q, want %q", got, text)
	}
}

func TestAnAccessListIsKeptAndNotGained(t *testing.T) {
	// The owner and user 1234 may read and write, and the group may not.
	list, _ := binary.Append([]byte{2, 0, 0, 0}, binary.LittleEndian, []struct {
		Tag, Rights uint16
		ID          int32
	}{{1, 6, -1}, {2, 6, 1234}, {4, 0, -1}, {0x10, 6, -1}, {0x20, 0, -1}})
	dir := t.TempDir()
	listed, plain := filepath.Join(dir, "listed"), filepath.Join(dir, "plain")
	overwritten(t, listed, "old")
	overwritten(t, plain, "old")
	if syscall.Setxattr(listed, accessList, list, 0) != nil {
		t.Skip("the file system has no access lists")
	}
	for path, want := range map[string][]byte{listed: list, plain: nil} {
		if path == plain {
			syscall.Setxattr(dir, "system.posix_acl_default", list, 0)
			defer syscall.Removexattr(dir, "system.posix_acl_default")
		}
		overwritten(t, path, "new")
		got := make([]byte, 100)
		if n, _ := syscall.Getxattr(path, accessList, got); !bytes.Equal(got[:max(n, 0)], want) {
			t.Errorf("%s has the access list %v, want %v", path, got[:max(n, 0)], want)
		}
	}
}

func TestAMountedFileIsWritten(t *testing.T) {
	dir := t.TempDir()
	outside, inside := filepath.Join(dir, "outside"), filepath.Join(dir, "inside")
	overwritten(t, outside, "old")
	overwritten(t, inside, "")
	if syscall.Mount(outside, inside, "", syscall.MS_BIND, "") != nil {
		t.Skip("this user may not mount")
	}
	defer syscall.Unmount(inside, 0)
	for _, text := range []string{"much longer", "short"} {
		overwritten(t, inside, text)
	}
}

func TestTheFolderIsSyncedOnceItHasTheFile(t *testing.T) {
	defer func(real func(string)) { syncFolder = real }(syncFolder)
	synced := ""
	syncFolder = func(dir string) { text, _ := os.ReadFile(filepath.Join(dir, "a")); synced = string(text) }
	if overwritten(t, filepath.Join(t.TempDir(), "a"), "new"); synced != "new" {
		t.Errorf("it was synced with %q", synced)
	}
}
