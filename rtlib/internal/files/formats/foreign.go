package formats

import (
	"bytes"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/mark"
)

// This file knows formats that are not read here, so that a refusal can name
// them and none is mistaken for an edge list.

// packing says what a file is, if only the bl2go command can unpack it, and otherwise returns "".
func packing(start []byte) (what string) {
	const tarMagicAt = 257
	switch {
	case bytes.HasPrefix(start, []byte("\xfd7zXZ\x00")):
		what = "compressed with xz"
	case bytes.HasPrefix(start, []byte("\x28\xb5\x2f\xfd")):
		what = "compressed with zstd"
	case bytes.HasPrefix(start, []byte("PAR1\x15")):
		what = "a Parquet file"
	case len(start) > tarMagicAt && bytes.HasPrefix(start[tarMagicAt:], []byte("ustar")) && bytes.IndexByte(start[:tarMagicAt], 0) >= 0:
		what = "a tar archive"
	case bytes.HasPrefix(start, []byte(mark.Zip)) && !bytes.Contains(start[:min(len(start), 300)], []byte(".npy")):
		what = "a zip archive or a workbook"
	}
	return what
}

func foreignOpening(start []byte) Format {
	for _, known := range []struct {
		magic  string
		format Format
	}{
		{"7z\xbc\xaf", "7-Zip"}, {"Rar!\x1a", "RAR"}, {"\x04\x22\x4d\x18", "LZ4"},
		{"\x89HDF", "HDF5"}, {"MATLAB 5.0 MAT", "MATLAB"}, {"MATLAB 7.3 MAT", "MATLAB"}, {"SQLite format 3", "SQLite"},
		{"ARROW1", "Arrow"}, {"Obj\x01", "Avro"}, {"\x80\x04\x95", "Python pickle"}, {"\x80\x05\x95", "Python pickle"},
		{"\xd0\xcf\x11\xe0", "Excel"}, {"%PDF-", "PDF"}, {"\x89PNG", PNG}, {"\xe2\x9b\xbe gt", "graph-tool"},
		{">>graph6<<", "graph6"}, {">>sparse6<<", "sparse6"},
	} {
		if bytes.HasPrefix(start, []byte(known.magic)) {
			return known.format
		}
	}
	return ""
}

// foreignLine judges the first line that is not a comment.
func foreignLine(line []byte) Format {
	s := strings.ToLower(string(line[:min(len(line), 200)]))
	words := strings.Fields(s)
	starts := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(s, p) })
	}
	switch {
	case s == "{", s == "[", starts(`{"`, `{ "`, "[{", `["`), starts("[[") && strings.ContainsAny(s[2:min(3, len(s))], `"-0123456789`):
		return "JSON without nodes and links"
	case opensDOT(s):
		return DOT
	case starts("leda.graph"):
		return "LEDA"
	case starts("nodedef>"):
		return "GDF"
	case starts("*node data", "*tie data"):
		return "Netdraw VNA"
	case starts("(tlp"):
		return "Tulip"
	case s == "@nodes", s == "@arcs":
		return "LEMON"
	case s == "dl", starts("dl n=", "dl n =", "dl nr="):
		return "UCINET DL"
	case starts("@prefix ", "@base ", "<http") && len(words) >= 3 && bytes.HasSuffix(line, []byte(" .")):
		return "RDF"
	case s == "adjacencygraph", s == "weightedadjacencygraph":
		return "Ligra"
	}
	return ""
}

// opensDOT tells "digraph G {" from an edge between vertices with such names.
func opensDOT(line string) bool {
	head, body, braced := strings.Cut(strings.TrimPrefix(line, "strict "), "{")
	words := strings.Fields(head)
	if len(words) == 0 || braced && input.IsDictionary([]byte("{"+body)) {
		return false
	}
	return words[0] == "digraph" || words[0] == "graph" && braced
}

// foreignExtension is for formats, some of which look just like edge lists.
func foreignExtension(ext string) Format {
	return map[string]Format{
		".lgl": "LGL", ".tgf": "Trivial Graph Format", ".sif": "Cytoscape SIF", ".adjlist": "NetworkX adjacency list",
		".g6": "graph6", ".s6": "sparse6", ".d6": "digraph6", ".dl": "UCINET DL", ".gdf": "GDF", ".vna": "Netdraw VNA",
		".hgr": "hMETIS", ".rb": "Rutherford-Boeing", ".hb": "Harwell-Boeing", ".rua": "Harwell-Boeing", ".rsa": "Harwell-Boeing",
		".nt": "RDF", ".ttl": "RDF", ".jsonl": "JSON Lines", ".xml": "XML", ".html": "HTML", ".yaml": "YAML", ".yml": "YAML",
	}[ext]
}
