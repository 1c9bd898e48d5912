// Package atomicfile replaces files so that a failure at any point leaves the
// old contents whole.
package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Write gives the file at path the contents that fill writes, or changes
// nothing if fill fails or panics. It follows symbolic links and keeps the
// owner and permissions of an existing file. A pipe or device is written directly,
// until the team stops.
func Write(team *work.Team, path string, fill func(io.Writer) error) error {
	// Renaming would replace even a read-only file, so ask for permission first.
	old, err := team.Open(path, os.O_WRONLY)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(path, nil, fill)
	} else if err != nil {
		return err
	}
	defer old.Close()
	info, err := old.Stat()
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fill(team.Writer(old))
	}
	old.Close() // Windows does not replace an open file.
	return replace(path, info, fill)
}

// replace writes a file beside path and renames it. old is nil for a new file.
func replace(path string, old fs.FileInfo, fill func(io.Writer) error) error {
	path, err := followLinks(path)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	temp, err := createBeside(path, mode)
	if err != nil {
		return err
	}
	defer discard(temp)
	if old != nil {
		keepOwner(temp, old)
		// This undoes the umask. File systems without modes refuse, harmlessly.
		_ = temp.Chmod(mode)
	}
	if err := fill(temp); err != nil {
		return err
	}
	// Some file systems report a full disk only now.
	if err := temp.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	if err := temp.Close(); err != nil {
		return err
	}
	return os.Rename(temp.Name(), path)
}

// followLinks returns the file that path leads to, which need not exist. It
// does not clean paths, as that would misread ".." after a linked folder.
func followLinks(path string) (string, error) {
	for range 255 {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(target) {
			dir, _ := filepath.Split(path)
			target = dir + target
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}
