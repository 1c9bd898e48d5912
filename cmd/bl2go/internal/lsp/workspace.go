package lsp

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/assist"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// sources returns the open files, and the other source files in and below the
// workspace's folders. An editor without a workspace gets those beside the open files.
func (s *server) sources() []*source.File {
	files := s.unsaved()
	seen := map[string]bool{}
	var beside []string
	for _, f := range files {
		seen[resolved(f.Name)] = true
		if filepath.IsAbs(f.Name) {
			beside = append(beside, filepath.Dir(f.Name))
		}
	}
	for _, root := range slices.Concat(s.roots, beside) {
		deep := slices.Contains(s.roots, root)
		// What cannot be read is passed over, so the walk has no error. The dot follows a root that is a link.
		_ = filepath.WalkDir(root+string(filepath.Separator)+".", func(path string, e fs.DirEntry, err error) error {
			switch {
			case err != nil, filepath.Clean(path) == root:
			case e.IsDir() && (!deep || isForeign(e.Name())):
				return filepath.SkipDir
			case e.Type().IsRegular() && filepath.Ext(path) == ".bl" && !seen[resolved(path)]:
				seen[resolved(path)] = true
				if f, err := source.ReadFile(path); err == nil {
					files = append(files, f)
				}
			}
			return nil
		})
	}
	slices.SortFunc(files, func(a, b *source.File) int { return strings.Compare(a.Name, b.Name) })
	return files
}

func isForeign(folder string) bool { return strings.HasPrefix(folder, ".") || folder == "node_modules" }

// resolved returns one path for all the names of a file.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// users returns the programs in which a target of d may occur, d's first. They
// are read anew, since an edit must fit what is on the disk now.
func (s *server) users(d *assist.Document, target assist.Target) []*assist.Document {
	if !target.Shared {
		return []*assist.Document{d}
	}
	files := s.sources()
	users := []*assist.Document{assist.Open(d.File(), files...)}
	for _, f := range files {
		// A file that only imports another can still have a name that clashes with the new one.
		if f != d.File() && (strings.Contains(f.Text, target.Name) || strings.Contains(f.Text, "import")) {
			if user := assist.Open(f, files...); len(user.References(target)) > 0 {
				users = append(users, user)
			}
		}
	}
	return users
}

// references lists each use once, however many programs its file is in.
func (s *server) references(users []*assist.Document, target assist.Target, declaration bool) (list []protocol.Location, _ error) {
	seen := map[protocol.Location]bool{}
	for _, user := range users {
		for _, r := range user.References(target) {
			location, err := s.location(r.Location)
			if err != nil {
				return nil, err
			}
			if !seen[location] && (declaration || !r.Declares) {
				seen[location], list = true, append(list, location)
			}
		}
	}
	return list, nil
}

func (s *server) References(_ context.Context, p *protocol.ReferenceParams) ([]protocol.Location, error) {
	d, at := s.cursor(p.TextDocumentPositionParams)
	target, _ := d.TargetAt(at)
	return s.references(s.users(d, target), target, p.Context.IncludeDeclaration)
}

func renameTarget(d *assist.Document, at assist.Position) (assist.Target, error) {
	target, ok := d.TargetAt(at)
	if !ok {
		return target, errors.New("there is no name here")
	}
	return target, target.Renamable()
}

// refusal is an error that the editor shows as an answer, not as a fault of the server.
func refusal(err error) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), "Cannot rename: "+err.Error())
}

func (s *server) PrepareRename(_ context.Context, p *protocol.PrepareRenameParams) (protocol.PrepareRenameResult, error) {
	target, err := renameTarget(s.cursor(p.TextDocumentPositionParams))
	if err != nil {
		return nil, refusal(err)
	}
	return new(rangeOf(target.Range)), nil
}

func (s *server) Rename(_ context.Context, p *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	d, at := s.cursor(p.TextDocumentPositionParams)
	target, err := renameTarget(d, at)
	if err != nil {
		return nil, refusal(err)
	}
	users := s.users(d, target)
	for _, user := range users {
		err := user.CheckRename(target, p.NewName)
		if err != nil && user.File() != d.File() {
			err = fmt.Errorf("in %s, %w", filepath.Base(user.File().Name), err)
		}
		if err != nil {
			return nil, refusal(err)
		}
	}
	locations, err := s.references(users, target, true)
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, l := range locations {
		changes[l.URI] = append(changes[l.URI], protocol.TextEdit{Range: l.Range, NewText: p.NewName})
	}
	return &protocol.WorkspaceEdit{Changes: changes}, err
}

// Symbols lists the functions and semirings whose names hold the query, in any case.
func (s *server) Symbols(_ context.Context, p *protocol.WorkspaceSymbolParams) (protocol.WorkspaceSymbolResult, error) {
	matches := func(text string) bool { return strings.Contains(strings.ToLower(text), strings.ToLower(p.Query)) }
	found := protocol.SymbolInformationSlice{}
	files := s.sources()
	for _, f := range files {
		if !matches(f.Text) {
			continue
		}
		for _, symbol := range assist.Open(f, files...).Symbols() {
			if symbol.Kind == assist.Variable || !matches(symbol.Name) {
				continue
			}
			location, err := s.location(assist.Location{File: f, Range: symbol.Own})
			if err != nil {
				return nil, err
			}
			found = append(found, listed(symbol, location))
		}
	}
	return found, nil
}
