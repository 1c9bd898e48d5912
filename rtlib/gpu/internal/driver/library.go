package driver

import (
	"bytes"
	"fmt"
	"unsafe"

	"github.com/ebitengine/purego"
)

// A function is one of a C library's, which takes integers and pointers.
type function struct {
	name    string
	address uintptr
}

// call keeps what its arguments point to in place, provided that they are converted in the call itself.
//
//go:uintptrescapes
func (f *function) call(args ...uintptr) uintptr {
	result, _, _ := purego.SyscallN(f.address, args...)
	return result
}

// bind opens the first of the named libraries that there is, and finds each of functions in it.
func bind(functions map[string]*function, names ...string) error {
	for _, name := range names {
		library, err := openLibrary(name)
		if err != nil {
			continue
		}
		for symbol, f := range functions {
			if f.address, err = lookUp(library, symbol); err != nil {
				return fmt.Errorf("%s is too old to have %s", name, symbol)
			}
			f.name = symbol
		}
		return nil
	}
	return fmt.Errorf("there is no %s", names[0])
}

// cString returns s with a final 0, for C to read.
func cString(s string) *byte { return unsafe.SliceData(append([]byte(s), 0)) }

// goString returns the text that C has written to buffer.
func goString(buffer []byte) string {
	text, _, _ := bytes.Cut(buffer, []byte{0})
	return string(bytes.TrimSpace(text))
}
