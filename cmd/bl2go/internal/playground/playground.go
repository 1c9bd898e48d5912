// Package playground answers the requests of the page in playground/, whose
// src/messages.ts declares them. Programs print, load and save through package
// os as ever; in a browser, the worker stands behind that.
package playground

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/assist"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/explain"
	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/emit"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/rtlib"
)

type request struct {
	Kind   string
	Source string
	Args   []string
	At     assist.Position
}

// fileName is what messages call the program.
const fileName = "prog.bl"

// Answer returns the JSON that answers a request in JSON. If bl2go itself
// fails, that is an object with the one key "failure".
func Answer(text []byte) (answer []byte) {
	defer func() {
		if failure := recover(); failure != nil {
			answer = must(json.Marshal(map[string]string{"failure": fmt.Sprint("internal error in bl2go: ", failure)}))
		}
	}()
	var r request
	if err := json.Unmarshal(text, &r); err != nil {
		panic(err)
	}
	return must(json.Marshal(r.answer()))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (r request) answer() any {
	// The editor's text is Unicode with LF line ends already.
	file := &source.File{Name: fileName, Text: r.Source}
	switch r.Kind {
	case "check":
		d := assist.Open(file)
		return checked{d.Problems(), d.Hints()}
	case "hover":
		return assist.Open(file).Hover(r.At)
	case "complete":
		from, items := assist.Open(file).Complete(r.At)
		return completed{from, items}
	case "translate":
		return translate(file)
	case "run":
		return run(file, r.Args)
	case "draw":
		return draw(file, r.Args)
	}
	panic("unknown request " + r.Kind)
}

type checked struct {
	Problems []assist.Problem `json:"problems,omitempty"`
	Hints    []assist.Hint    `json:"hints,omitempty"`
}

type completed struct {
	From  assist.Position     `json:"from"`
	Items []assist.Completion `json:"items,omitempty"`
}

type translation struct {
	Go      string `json:"go"`
	Explain string `json:"explain"`
	Errors  string `json:"errors"`
}

// translate makes a package of a program that has only functions.
func translate(file *source.File) translation {
	failed := func(err error) translation { return translation{Errors: err.Error()} }
	tree, err := frontend.Load(file)
	if err != nil {
		return failed(err)
	}
	library := tree.OnlyDeclares()
	p, err := lower.Program(tree, lower.Options{Optimise: true, Library: library})
	if err != nil {
		return failed(err)
	}
	code, err := emit.File(p, emit.Options{Package: "prog"})
	if err != nil {
		return failed(err)
	}
	var explanation strings.Builder
	if err := explain.Write(&explanation, tree, library); err != nil {
		return failed(err)
	}
	return translation{Go: string(code), Explain: explanation.String()}
}

// An outcome is empty if the program ran to its end.
type outcome struct {
	Report  string          `json:"report"`
	Problem *assist.Problem `json:"problem,omitempty"` // of a failure at run time; a check finds the others
}

var memoryAdvice = regexp.MustCompile(`set BL2GO_MEMORY to change it(, as in \S+GiB)?`)

func run(file *source.File, args []string) outcome {
	tree, err := frontend.Load(file)
	if err != nil {
		return outcome{Report: err.Error()}
	}
	p, err := lower.Program(tree, lower.Options{Optimise: true})
	if err == nil {
		err = interp.Run(context.Background(), p, args, nil)
	}
	if err == nil {
		return outcome{}
	}
	located, ok := errors.AsType[*rtlib.Error](err)
	if !ok {
		return outcome{Report: err.Error()}
	}
	// A visitor has no environment to set.
	forVisitor := func(text string) string { return memoryAdvice.ReplaceAllString(text, "the playground has no more") }
	result := outcome{Report: forVisitor(located.Report())}
	if located.File == fileName && located.Line > 0 {
		pos := source.Pos{File: file, Line: int32(located.Line), Col: int32(located.Col)}
		result.Problem = new(assist.Open(file).Problem(source.Diagnostic{Pos: pos, Message: forVisitor(located.Err.Error())}))
	}
	return result
}
