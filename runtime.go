// Package bl2go carries the source of the runtime, which the bl2go command
// writes out so that generated code builds offline. The command is in cmd/bl2go.
package bl2go

import "embed"

// Runtime holds the packages of the folder rtlib, with no tests but those of its optional parts.
//
// A pattern cannot exclude a suffix, so each line takes the names that differ
// from _test.go in one of its five letters.
//
//go:embed rtlib/*[^_]????.go rtlib/r*/*[^_]????.go rtlib/internal/*/*[^_]????.go rtlib/internal/files/*/*[^_]????.go
//go:embed rtlib/*[^t]???.go rtlib/r*/*[^t]???.go rtlib/internal/*/*[^t]???.go rtlib/internal/files/*/*[^t]???.go
//go:embed rtlib/*[^e]??.go rtlib/r*/*[^e]??.go rtlib/internal/*/*[^e]??.go rtlib/internal/files/*/*[^e]??.go
//go:embed rtlib/*[^s]?.go rtlib/r*/*[^s]?.go rtlib/internal/*/*[^s]?.go rtlib/internal/files/*/*[^s]?.go
//go:embed rtlib/*[^t].go rtlib/r*/*[^t].go rtlib/internal/*/*[^t].go rtlib/internal/files/*/*[^t].go
//go:embed rtlib/internal/*/*.s
//go:embed rtlib/internal/job/mpi rtlib/gpu rtlib/decompose rtlib/plot
var Runtime embed.FS

// GoMod and GoSum say which versions of other modules the optional parts need.
var (
	//go:embed go.mod
	GoMod []byte
	//go:embed go.sum
	GoSum string
)
