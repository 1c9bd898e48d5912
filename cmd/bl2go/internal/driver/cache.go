package driver

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/output"
)

// cacheDir returns bl2go's folder in the user's cache, or "" if there is none.
func cacheDir() string {
	if cache, err := os.UserCacheDir(); err == nil && filepath.IsAbs(cache) { // it is not if HOME is relative
		return filepath.Join(cache, "bl2go")
	}
	return ""
}

// A keptProgram is the path at which an executable waits for its next run, or "" if it cannot.
type keptProgram string

const mostKept = 32

// placeFor names an executable after all that goes into it. The files of bl2go and go stand
// for their versions, since asking for those would take longer than the rest of a start.
func placeFor(program []byte, with Linking) keptProgram {
	hash := sha256.New()
	self, _ := os.Executable()
	goCommand, _ := exec.LookPath("go")
	for _, tool := range []string{self, goCommand} {
		info, err := os.Stat(tool)
		if err != nil || with.MPI || cacheDir() == "" {
			return ""
		}
		fmt.Fprintln(hash, tool, info.Size(), info.ModTime().UnixNano())
	}
	for _, setting := range []string{"GOAMD64", "GOARM64", "GOEXPERIMENT", "GOROOT"} {
		fmt.Fprintln(hash, os.Getenv(setting))
	}
	fmt.Fprintf(hash, "%v\n%s", with, program)
	name := fmt.Sprintf("%.16x", hash.Sum(nil))
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return keptProgram(filepath.Join(cacheDir(), "programs", name))
}

// exists also notes that the executable is in use.
func (k keptProgram) exists() bool {
	return k != "" && os.Chtimes(string(k), time.Now(), time.Now()) == nil
}

// keep copies an executable there if it can, and drops those that were run longest ago.
// The folder is private, as executables hold their programs' text.
func (k keptProgram) keep(executable string) {
	dir := filepath.Dir(string(k))
	if k == "" || os.MkdirAll(dir, 0o700) != nil {
		return
	}
	if contents, err := os.ReadFile(executable); err != nil || output.Replace(string(k), contents) != nil {
		return
	}
	os.Chmod(string(k), 0o700)
	var all []fs.FileInfo
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			all = append(all, info)
		}
	}
	slices.SortFunc(all, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, old := range all[min(len(all), mostKept):] {
		os.Remove(filepath.Join(dir, old.Name()))
	}
}
