package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interrupt"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/unpack"
	"github.com/blastoff-lang/bl2go/rtlib/filetool"
)

// A dataFile is the flags that say how convert and info are to read their file.
type dataFile struct {
	filetool.Input
	packing *unpack.Options
}

func declareDataFlags(flags *flag.FlagSet) *dataFile {
	d := &dataFile{Input: filetool.Input{Arguments: map[string]string{}, Decode: unpack.Decode}, packing: declarePackingFlags(flags)}
	for name, usage := range map[string]string{
		"source":     "the `column` of the sources: a heading, or its number from 0",
		"target":     "the `column` of the targets",
		"weight":     `the ` + "`column`" + ` or attribute of the weights; "" for none`,
		"header":     "whether the first row is a header: `0|1`",
		"undirected": "whether each edge runs both ways: `0|1`",
		"repeats":    "the `rule` for repeated edges: sum, min, max, last, count or error",
		"zeros":      "`drop` leaves out the edges of weight 0",
		"missing":    "the `weight` of an edge that has none",
		"incomplete": "what becomes of a row with NA or nothing for an end: `drop|keep`",
		"first":      "the number of the first vertex: `0|1`",
		"format":     "read the file as if it had this `extension`",
		"separator":  "the `character` between fields",
	} {
		flags.Func(name, usage, func(value string) error {
			d.Arguments[name] = value
			return nil
		})
	}
	flags.StringVar(&d.As, "as", "", "the `loader` to read like: matrix, graph, labelled or bipartite (default: whichever fits)")
	return d
}

func declarePackingFlags(flags *flag.FlagSet) *unpack.Options {
	var packing unpack.Options
	flags.StringVar(&packing.Member, "member", "", "the `file` to take from an archive that has several")
	flags.StringVar(&packing.Sheet, "sheet", "", "the `name` of the sheet to take from a workbook that has several")
	flags.StringVar(&packing.Encoding, "encoding", "", "the `name` of the text's encoding, such as windows-1250")
	return &packing
}

// use unpacks the file at path for do, and prints the notes that do returns.
func (d *dataFile) use(path string, do func(context.Context, filetool.Input) ([]string, error)) error {
	return interrupt.Guard(time.Second, func(ctx context.Context) error {
		d.packing.DropsEmptyRows = d.Arguments["incomplete"] != ""
		contents, err := unpack.Open(path, *d.packing)
		if err != nil {
			return errors.New(inFlags(err.Error()))
		}
		defer contents.Close()
		in := d.Input
		in.Name, in.Reader, in.Ext, in.Beside = contents.Name, contents.Reader, contents.Ext, contents.Beside
		if contents.WasParquet {
			in.Defaults = map[string]string{"format": "csv", "header": "1", "separator": ","}
		}
		notes, err := do(ctx, in)
		for _, note := range notes {
			fmt.Fprintln(os.Stderr, note)
		}
		if err != nil {
			return errors.New(inFlags(err.Error()))
		}
		return nil
	})
}

var argumentInProgram = regexp.MustCompile(`(?:,( ))?\b(source|target|weight|header|undirected|repeats|zeros|missing|incomplete|first|format|separator|encoding|sheet|member) =>`)

// inFlags rewords advice that is meant for a program.
func inFlags(message string) string {
	message = argumentInProgram.ReplaceAllString(message, "$1-$2")
	return strings.NewReplacer(" loadLabelled ", " -as labelled ", " with load,", " with -as matrix,", "; load reads", "; -as matrix reads",
		"use loadBipartite or loadGraph", "use -as bipartite or -as graph", "load a cost matrix with absent => inf", "write another format").Replace(message)
}

func setupConvert(flags *flag.FlagSet) action {
	d := declareDataFlags(flags)
	var out filetool.Output
	flags.StringVar(&out.Format, "to", "", "write the format of this `extension` (default: that of out, and csv for -)")
	flags.StringVar(&out.Names, "names", "", "also write each vertex's number and name to this `table`")
	flags.BoolVar(&out.Uncompressed, "uncompressed", false, "write a .npz that is larger, but loads fast")
	return func(operands []string) error {
		if len(operands) != 2 {
			return usagef("convert needs a file to read and a file to write")
		}
		if out.Name = operands[1]; out.Name == "-" {
			out.Writer = os.Stdout
		}
		d.packing.Guards = true
		return d.use(operands[0], func(ctx context.Context, in filetool.Input) ([]string, error) { return filetool.Convert(ctx, in, out) })
	}
}

func setupInfo(flags *flag.FlagSet) action {
	d := declareDataFlags(flags)
	return func(operands []string) error {
		if len(operands) != 1 {
			return usagef("info describes one file")
		}
		return d.use(operands[0], func(ctx context.Context, in filetool.Input) ([]string, error) {
			return nil, filetool.Describe(ctx, os.Stdout, in)
		})
	}
}

func setupUnpack(flags *flag.FlagSet) action {
	packing := declarePackingFlags(flags)
	flags.StringVar(&packing.Name, "for-loader", "", "answer a running program, which has read the `file` of that name")
	return func(operands []string) error {
		if len(operands) != 1 {
			return usagef("unpack reads one file")
		}
		forLoader := packing.Name != ""
		packing.Guards = !forLoader
		contents, err := unpack.Open(operands[0], *packing)
		if err != nil && !forLoader {
			return errors.New(inFlags(err.Error()))
		} else if err != nil {
			return errors.New(strings.ReplaceAll(strings.TrimPrefix(err.Error(), packing.Name+": "), "-member ", "member => "))
		}
		defer contents.Close()
		if forLoader && contents.WasParquet {
			fmt.Println(contents.Ext, "with a header")
		} else if forLoader {
			fmt.Println(contents.Ext)
		}
		if _, err = io.Copy(os.Stdout, contents.Unpacked); err != nil && !forLoader {
			return fmt.Errorf("%s: %w", contents.Title(), err)
		}
		return err
	}
}

// offerUnpacking lets the programs that this process runs call on it for the files that they cannot read.
func offerUnpacking() {
	if self, err := os.Executable(); err == nil {
		os.Setenv(filetool.CommandVariable, self)
	}
}
