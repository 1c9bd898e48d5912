//go:build !linux && !darwin && !windows

package memory

// installed assumes an ordinary machine, as there is no portable way to ask.
func installed() int64 { return 16 << 30 }

func mappable() int64 { return unlimited }
