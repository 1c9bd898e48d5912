package output

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Replace makes path hold text, whoever wrote it, and makes its folder if need
// be. Readers see the old contents or the new, never a part. A file that is
// already right is not touched; links, owners and permissions are kept.
func Replace(path string, text []byte) error {
	if err := replace(path, text); err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err // its path may be that of the temporary file
		}
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func replace(path string, text []byte) error {
	old, err := os.Stat(path)
	switch {
	case err != nil:
		err = os.MkdirAll(filepath.Dir(path), 0o777)
	case !old.Mode().IsRegular():
		return os.WriteFile(path, text, 0o666) // renaming would replace the device or pipe itself
	case holds(path, text):
		return nil
	default:
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil {
		return err
	}
	// The go command ignores a name that starts with a dot.
	temp := filepath.Join(filepath.Dir(path), fmt.Sprintf(".bl2go-%016x.tmp", rand.Uint64()))
	defer os.Remove(temp)
	if err := os.WriteFile(temp, text, 0o666); errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("cannot create a file in the folder %s: %w", filepath.Dir(path), errors.Unwrap(err))
	} else if err != nil {
		return err
	}
	if old != nil {
		inheritOwner(temp, old)
		os.Chmod(temp, old.Mode().Perm()) // a file system without modes refuses, harmlessly
	}
	return os.Rename(temp, path)
}

func holds(path string, text []byte) bool {
	old, err := os.ReadFile(path)
	return err == nil && bytes.Equal(old, text)
}
