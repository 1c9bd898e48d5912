package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// unfinished holds the temporary files, for a process that must end before their writers do.
var unfinished = struct {
	sync.Mutex
	files   map[*os.File]bool
	watched map[string]bool // those of other processes
}{files: map[*os.File]bool{}, watched: map[string]bool{}}

// createBeside makes a temporary file in the folder of path. The caller is to discard it.
func createBeside(path string, mode fs.FileMode) (*os.File, error) {
	unfinished.Lock()
	defer unfinished.Unlock()
	dir, _ := filepath.Split(path)
	temp, err := os.OpenFile(fmt.Sprintf("%s.bl2go-%016x.tmp", dir, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, err
	} else if err != nil {
		// The file itself may well be writable, so say that it is the folder that is not.
		return nil, fmt.Errorf("cannot create a file in the folder %s: %w", cmp.Or(dir, "."), errors.Unwrap(err))
	}
	unfinished.files[temp] = true
	return temp, nil
}

// discard removes a temporary file, unless it has been renamed.
func discard(temp *os.File) {
	unfinished.Lock()
	defer unfinished.Unlock()
	discardLocked(temp)
}

func discardLocked(temp *os.File) {
	temp.Close() // Windows does not remove an open file
	os.Remove(temp.Name())
	delete(unfinished.files, temp)
}

// Temporary returns the name of the temporary file that Write has given as w, or "" if w is none.
func Temporary(w io.Writer) string {
	unfinished.Lock()
	defer unfinished.Unlock()
	if file, _ := w.(*os.File); unfinished.files[file] {
		return file.Name()
	}
	return ""
}

// Watch has Abandon remove the temporary file of another process, until forget is called.
func Watch(name string) (forget func()) {
	unfinished.Lock()
	defer unfinished.Unlock()
	unfinished.watched[name] = true
	return func() {
		unfinished.Lock()
		defer unfinished.Unlock()
		delete(unfinished.watched, name)
	}
}

// Abandon removes the temporary files of all writes that are under way. Those
// writes, and any that start, then wait until resume is called, and the first fail.
func Abandon() (resume func()) {
	unfinished.Lock()
	for temp := range unfinished.files {
		discardLocked(temp)
	}
	for name := range unfinished.watched {
		os.Remove(name)
	}
	return unfinished.Unlock
}
