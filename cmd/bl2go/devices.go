package main

import (
	"context"
	_ "embed"
	"flag"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/driver"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interrupt"
)

// Whatever loads a GPU's driver must be linked to the system's C library. So the command leaves that
// to the programs it builds, and itself stays one file that runs on any Linux.
//
//go:embed internal/devices/main.go
var devicesProgram []byte

func listDevices([]string) error {
	return interrupt.Guard(childPatience, func(ctx context.Context) error {
		return driver.Run(ctx, devicesProgram, driver.Linking{Parts: []string{"gpu"}}, 0, nil)
	})
}

func gpuFlag(flags *flag.FlagSet) *bool {
	return flags.Bool("gpu", false, "run large work on a GPU; bl2go devices lists them")
}
