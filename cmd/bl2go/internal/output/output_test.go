package output

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestUnchangedFileIsNotTouched(t *testing.T) {
	path, longAgo := filepath.Join(t.TempDir(), "a.go"), time.Unix(1e9, 0)
	must(t, Replace(path, []byte("same")))
	must(t, os.Chtimes(path, longAgo, longAgo))
	must(t, Replace(path, []byte("same")))
	info, err := os.Stat(path)
	must(t, err)
	if !info.ModTime().Equal(longAgo) {
		t.Errorf("the file was written at %v", info.ModTime())
	}
}

func TestReplaceKeepsLinkAndModeButNotTheFile(t *testing.T) {
	dir := t.TempDir()
	target, link, other := filepath.Join(dir, "target"), filepath.Join(dir, "link"), filepath.Join(dir, "other")
	must(t, os.WriteFile(target, []byte("old"), 0o600))
	if os.Symlink("target", link) != nil || os.Link(target, other) != nil {
		t.Skip("this system has no links")
	}
	before, err := os.Stat(target)
	must(t, err)
	must(t, Replace(link, []byte("new")))
	after, err := os.Stat(target)
	must(t, err)
	if !holds(target, []byte("new")) || after.Mode() != before.Mode() {
		t.Errorf("the link's target was not replaced, or has mode %v", after.Mode())
	}
	if !holds(other, []byte("old")) {
		t.Error("the file was written in place, where a reader could see half of it")
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 3 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestWindowsLineEndsAreNotStale(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.go")
	must(t, os.WriteFile(path, []byte("// header\r\npackage a\r\n"), 0o666))
	var plan Plan
	must(t, plan.File(path, "// header", []byte("// header\npackage a\n")))
	if stale := plan.Stale(); stale != nil {
		t.Errorf("%q is stale", stale)
	}
}
