package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPackAndCount(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 700 {
		flags, want, ones := make([]uint64, n), make([]uint64, (n+63)/64), 0
		for i := range flags {
			flags[i] = random.Uint64N(2)
			want[i/64] |= flags[i] << (i % 64)
			ones += int(flags[i])
		}
		got := slices.Repeat([]uint64{^uint64(0)}, len(want))
		if Pack(got, flags); !slices.Equal(got, want) || Count(got) != ones {
			t.Fatalf("%d flags pack to %x with %d ones, not %x with %d", n, got, Count(got), want, ones)
		}
	}
}

func TestTakeLeast(t *testing.T) {
	const untouched = 1 << 40
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 500 {
		n, wanted := 64-trial%2*random.IntN(64), random.Uint64()
		offers, want, wantTaken := [2][]uint32{make([]uint32, n), make([]uint32, n)}, slices.Repeat([]uint64{untouched}, n), uint64(0)
		for i := range n {
			for _, side := range offers {
				if random.IntN(2) == 0 {
					continue
				}
				number := random.Uint32N(1 << 31)
				if side[i] = ^number; wanted>>i&1 == 1 {
					want[i], wantTaken = min(want[i], uint64(number)), wantTaken|1<<i
				}
			}
		}
		got := slices.Repeat([]uint64{untouched}, n)
		if taken := TakeLeast(got, offers[0], offers[1], wanted); taken != wantTaken || !slices.Equal(got, want) {
			t.Fatalf("took %x to %v, not %x to %v", taken, got, wantTaken, want)
		}
	}
}
