// Devices is the program that bl2go devices builds and runs.
package main

import (
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/blastoff-lang/bl2go/rtlib/gpu"
)

func main() {
	devices, err := gpu.Devices()
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, d := range devices {
		remark := ""
		switch {
		case d.Chosen:
			remark = "-gpu uses this"
		case d.Lacks != "":
			remark = "not usable: it has no " + d.Lacks
		case !d.IsGPU:
			remark = "not a GPU, so only BL2GO_DEVICE picks it"
		}
		fmt.Fprintf(table, "%s\t%s\t%.1f GiB\t%s\n", d.Name, d.Platform, float64(d.Memory)/(1<<30), remark)
	}
	table.Flush()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bl2go:", err)
	}
	if len(devices) == 0 {
		os.Exit(1)
	}
}
