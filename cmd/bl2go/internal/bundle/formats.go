package bundle

import (
	"bytes"
	"fmt"
	"go/format"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
)

// table is the one file of the runtime that mentions the packages of the file formats.
const table = "internal/files/formats/linked.go"

// packagesOf gives the packages that read and write the files with each extension.
var packagesOf = map[string][]string{
	"mtx": {"market"}, "csv": {"table", "edgelist"}, "tsv": {"table", "edgelist"}, "el": {"edgelist"},
	"graph": {"metis"}, "gr": {"dimacs"}, "npy": {"numpy"}, "npz": {"numpy"}, "graphml": {"graphml"},
	"gexf": {"gexf"}, "gml": {"gml"}, "net": {"pajek"}, "dot": {"dot"}, "png": {"picture"},
	"json": {"nodelink"}, "svg": {"drawing"},
	"none": nil,
}

// Formats are the file formats that a copy of the runtime is to have, by their
// extensions; nil is all. It is a flag.Value.
type Formats []string

func (f *Formats) String() string { return strings.Join(*f, ",") }

// Set adds the formats in a list with commas.
func (f *Formats) Set(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		name = strings.ToLower(strings.TrimPrefix(strings.TrimSpace(name), "."))
		if name == "all" {
			*f = slices.AppendSeq(*f, maps.Keys(packagesOf))
			continue
		} else if _, known := packagesOf[name]; !known {
			return fmt.Errorf("%q is not one of %s, or all", name, strings.Join(slices.Sorted(maps.Keys(packagesOf)), ", "))
		}
		*f = append(*f, name)
	}
	return nil
}

// Only returns the files of Packages(importPath), less all that only other formats need.
func (files Files) Only(formats Formats, importPath string) Files {
	if formats == nil {
		return files
	}
	kept := maps.Clone(files)
	kept[table] = withOnly(files[table], formats)
	needed := kept.importedFrom(importPath)
	maps.DeleteFunc(kept, func(name string, _ []byte) bool { return !needed[path.Dir(name)] })
	return kept
}

// withOnly drops the lines of the table that mention another format's package.
func withOnly(text []byte, formats Formats) []byte {
	var wanted []string
	for _, name := range formats {
		wanted = append(wanted, packagesOf[name]...)
	}
	without := func(pattern string) { text = regexp.MustCompile(`(?m)^\t.*`+pattern+`.*\n`).ReplaceAll(text, nil) }
	for _, name := range slices.Concat(slices.Collect(maps.Values(packagesOf))...) {
		if !slices.Contains(wanted, name) {
			without(`\b` + name + `\.[A-Z]`)
		}
	}
	for _, imported := range regexp.MustCompile(`/(\w+)"`).FindAllSubmatch(bytes.Clone(text), -1) {
		if name := string(imported[1]); !regexp.MustCompile(`\b` + name + `\.[A-Z]`).Match(text) {
			without(`/` + name + `"`)
		}
	}
	text, err := format.Source(regexp.MustCompile(`import \(\s*\)`).ReplaceAll(text, nil))
	if err != nil {
		panic(err) // the table has a line for each format, which a test checks
	}
	return text
}

// importedFrom returns the folders of the public packages, and of all that they import.
func (files Files) importedFrom(importPath string) map[string]bool {
	ours := regexp.MustCompile(`"` + regexp.QuoteMeta(importPath) + `/([^"]+)"`)
	imports := make(map[string][]string)
	var queue []string
	for name, text := range files {
		if !strings.HasPrefix(name, "internal/") {
			queue = append(queue, path.Dir(name))
		}
		for _, match := range ours.FindAllSubmatch(text, -1) {
			imports[path.Dir(name)] = append(imports[path.Dir(name)], string(match[1]))
		}
	}
	reached := make(map[string]bool)
	for ; len(queue) > 0; queue = queue[1:] {
		if !reached[queue[0]] {
			reached[queue[0]], queue = true, append(queue, imports[queue[0]]...)
		}
	}
	return reached
}
