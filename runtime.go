// Package bl2go carries the source of the runtime, which the bl2go command
// writes out so that generated code builds offline. The command is in cmd/bl2go.
package bl2go

import "embed"

// Runtime holds the folder rtlib.
//
//go:embed rtlib
var Runtime embed.FS
