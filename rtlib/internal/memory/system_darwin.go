package memory

import (
	"encoding/binary"
	"syscall"
)

// installed returns the machine's memory.
func installed() int64 {
	raw, err := syscall.Sysctl("hw.memsize")
	if err != nil {
		return unlimited
	}
	// Sysctl takes the number for a string and drops its last zero byte.
	var size [8]byte
	copy(size[:], raw)
	return int64(binary.LittleEndian.Uint64(size[:]))
}

// mappable is unlimited: macOS does not hold Go's mappings to an rlimit.
func mappable() int64 { return unlimited }
