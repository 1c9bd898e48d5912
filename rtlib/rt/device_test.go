// The GPU's loader links to the C library, which an emulator does not have.

//go:build !emulated

package rt

import (
	"context"
	"flag"
	"testing"

	"github.com/blastoff-lang/bl2go/internal/gputest"
	"github.com/blastoff-lang/bl2go/rtlib/gpu"
)

func init() {
	flag.BoolFunc("device", "try the properties on a GPU, or on whatever has an OpenCL driver", func(string) error {
		setting = func(t *testing.T) (context.Context, string) {
			gputest.Need(t)
			return gpu.With(context.Background()), ",device"
		}
		return nil
	})
}
