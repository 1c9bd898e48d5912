package lsp

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"github.com/blastoff-lang/bl2go/frontend/library"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// libraryPath returns where a file of the library is kept for editors to open,
// since the library itself is inside the executable. The path follows from
// the text, so servers of different versions keep out of each other's way.
func libraryPath(f *source.File) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	sum := sha256.Sum256([]byte(f.Text))
	return filepath.Join(cache, "bl2go", "library", fmt.Sprintf("%x", sum[:6]), filepath.Base(f.Name)), nil
}

// writeLibrary makes sure of a read-only copy of f, and returns its path.
func writeLibrary(f *source.File) (string, error) {
	path, err := libraryPath(f)
	if err != nil {
		return "", err
	}
	if kept, err := os.ReadFile(path); err == nil && string(kept) == f.Text {
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	os.Remove(path) // someone has edited it, if it is there
	return path, os.WriteFile(path, []byte(f.Text), 0o444)
}

// original returns the file of the library that f is a copy of, or else f.
func original(f *source.File) *source.File {
	for _, own := range library.Files() {
		if own.Text == f.Text && filepath.Base(own.Name) == filepath.Base(f.Name) {
			return own
		}
	}
	return f
}
