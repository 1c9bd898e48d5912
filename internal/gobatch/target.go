package gobatch

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// target is the platform to build programs for and to emulate: linux/arm64, js/wasm,
// or empty for this one. The tests themselves run here either way.
var target = os.Getenv("BL2GO_TARGET")

// Settings returns what the go command needs in its environment to build programs.
func Settings() []string {
	if system, processor, ok := strings.Cut(target, "/"); ok {
		return []string{"GOWORK=off", "GOOS=" + system, "GOARCH=" + processor}
	}
	return []string{"GOWORK=off"}
}

var emulator = sync.OnceValue(func() []string {
	switch target {
	case "":
		return nil
	case "linux/arm64":
		return []string{"qemu-aarch64"}
	case "js/wasm":
		root, err := exec.Command("go", "env", "GOROOT").Output()
		if err != nil {
			panic(err)
		}
		return []string{"node", "--stack-size=8192", filepath.Join(strings.TrimSpace(string(root)), "lib", "wasm", "wasm_exec_node.js")}
	}
	panic("there is no emulator for BL2GO_TARGET=" + target)
})

// Command returns the command that runs an executable built with Settings.
func Command(executable string, args ...string) *exec.Cmd {
	line := slices.Concat(emulator(), []string{executable}, args)
	cmd := exec.Command(line[0], line[1:]...)
	if cmd.Env = os.Environ(); target == "js/wasm" {
		// The arguments and the environment must fit in a few kilobytes there.
		cmd.Env = []string{"PATH=" + os.Getenv("PATH")}
	}
	return cmd
}
