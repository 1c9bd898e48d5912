// Notices prints the licences of Go and of every module that is linked into a command.
//
//	go run ./internal/notices linux/amd64 ./cmd/bl2go
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var isNotice = regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying|notice|patents|third_party_licenses)`)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: notices os/arch package")
	}
	system, processor, _ := strings.Cut(os.Args[1], "/")
	const format = `{{if .Standard}}Go	{{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Version}}	{{.Module.Dir}}{{end}}`
	list := exec.Command("go", "list", "-deps", "-f", format, os.Args[2])
	list.Env, list.Stderr = append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0"), os.Stderr
	modules, err := list.Output()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("This executable contains the following, each under its own terms.")
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(modules)))) {
		name, dir, _ := strings.Cut(strings.TrimSpace(line), "\t")
		paths := noticesIn(dir)
		if len(paths) == 0 {
			log.Fatalf("%s has no licence in %s", name, dir)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				log.Fatal(err)
			}
			fmt.Printf("\n==== %s: %s ====\n\n%s\n", name, filepath.Base(path), text)
		}
	}
}

// noticesIn returns the notices at the top of a module, and those in a folder of them.
func noticesIn(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if path := filepath.Join(dir, entry.Name()); isNotice.MatchString(entry.Name()) && entry.IsDir() {
			within, _ := filepath.Glob(filepath.Join(path, "*"))
			paths = append(paths, within...)
		} else if isNotice.MatchString(entry.Name()) {
			paths = append(paths, path)
		}
	}
	return paths
}
