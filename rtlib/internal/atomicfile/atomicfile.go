// Package atomicfile replaces files so that a failure at any point leaves the
// old contents whole.
package atomicfile

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"syscall"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Write gives the file at path the contents that fill writes, or changes
// nothing if fill fails or panics. It follows symbolic links and keeps the
// owner, permissions and access list of an existing file. A pipe or device is written directly,
// until the team stops.
func Write(team *work.Team, path string, fill func(io.Writer) error) error {
	return write(team, path, true, fill)
}

// WriteDerived is Write for a file that can be made again, so it does not wait for the disk.
func WriteDerived(team *work.Team, path string, fill func(io.Writer) error) error {
	return write(team, path, false, fill)
}

func write(team *work.Team, path string, durable bool, fill func(io.Writer) error) error {
	// Renaming would replace even a read-only file, so ask for permission first.
	old, err := team.Open(path, os.O_WRONLY)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(path, nil, durable, fill)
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
	return replace(path, info, durable, fill)
}

// replace writes a file beside path and renames it. old is nil for a new file.
func replace(path string, old fs.FileInfo, durable bool, fill func(io.Writer) error) error {
	path, err := followLinks(path)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // until it is known who else may read it
	}
	temp, err := createBeside(path, mode)
	if err != nil {
		return err
	}
	defer discard(temp)
	canStandIn := old == nil || keepOwner(temp, old) && keepAttributes(temp.Name(), path)
	if old != nil && canStandIn {
		_ = temp.Chmod(old.Mode().Perm()) // file systems without modes refuse, harmlessly
	}
	if err = fill(temp); err == nil && durable {
		err = syncFile(temp) // some file systems report a full disk only now
	}
	if err := cmp.Or(err, temp.Close()); err != nil {
		return err
	}
	if canStandIn {
		err = os.Rename(temp.Name(), path)
	}
	// A file that is mounted in its place cannot be renamed over.
	if !canStandIn || errors.Is(err, syscall.EBUSY) && old != nil {
		return overwrite(path, temp.Name(), old.Size())
	}
	if dir, _ := filepath.Split(path); err == nil && durable {
		syncFolder(dir + ".")
	}
	return err
}

// syncFolder makes a new name outlast a crash too, where the system can. Only a crash would show it, so tests replace it.
var syncFolder = func(dir string) {
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
}

func syncFile(f *os.File) error {
	if err := f.Sync(); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}

// overwrite copies a finished file into one of that size that has to stay. What makes it
// longer goes first, so that a full disk is met before anything old is lost.
func overwrite(path, finished string, size int64) error {
	from, err := os.Open(finished)
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer to.Close()
	gained, err := io.Copy(io.NewOffsetWriter(to, size), io.NewSectionReader(from, size, math.MaxInt64-size))
	if err != nil {
		return cmp.Or(to.Truncate(size), err)
	}
	kept, err := io.Copy(to, io.LimitReader(from, size))
	if err != nil {
		return err
	}
	return cmp.Or(to.Truncate(kept+gained), syncFile(to))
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
