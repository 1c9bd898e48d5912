package output

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/blastoff-lang/bl2go/rtlib/filetool"
)

// Replace makes path hold text, whoever wrote it, and makes its folder if need be.
// It writes as a program's save does, but does not touch a file that is already right.
func Replace(path string, text []byte) error { return replace(path, text, false) }

// ReplaceDerived is Replace for a file that can be made again, so it does not wait for the disk.
func ReplaceDerived(path string, text []byte) error { return replace(path, text, true) }

func replace(path string, text []byte, derived bool) error {
	old, err := os.Stat(path)
	if err != nil {
		err = os.MkdirAll(filepath.Dir(path), 0o777)
	} else if old.Mode().IsRegular() && holds(path, text) {
		return nil
	}
	if err == nil {
		err = filetool.Replace(path, text, derived)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err // its path may be that of the temporary file
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func holds(path string, text []byte) bool {
	old, err := os.ReadFile(path)
	return err == nil && bytes.Equal(old, text)
}
