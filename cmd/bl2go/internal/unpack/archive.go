package unpack

import (
	"archive/tar"
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// isWanted reports whether a file in an archive is the member asked for or, if
// none was, whether it could be data.
func isWanted(name, member string) bool {
	base := path.Base(name)
	if member != "" {
		return path.Clean(name) == path.Clean(member) || base == member
	}
	base = strings.ToLower(base)
	// KONECT describes its graph in meta.* and ent.*.
	for _, prefix := range []string{".", "readme", "license", "licence", "copying", "citation", "meta.", "ent."} {
		if strings.HasPrefix(base, prefix) {
			return false
		}
	}
	return !slices.Contains([]string{".md", ".pdf", ".html", ".bib", ".png", ".jpg", ".v", ".properties"}, path.Ext(base))
}

// companions are the extensions of the files that belong with LDBC's edges, which are in .e.
var companions = []string{".v", ".properties"}

func isBeside(name, edges string) bool {
	return slices.Contains(companions, path.Ext(name)) && strings.TrimSuffix(name, path.Ext(name))+".e" == edges
}

// keep copies a member into a temporary folder.
func (c *Contents) keep(name string, r io.Reader) (err error) {
	if c.folder == "" {
		if c.folder, err = os.MkdirTemp("", "bl2go-unpack-"); err != nil {
			return refusal{err}
		}
		c.closers = append(c.closers, func() { os.RemoveAll(c.folder) })
	}
	f, err := os.Create(c.keptPath(name))
	if err != nil {
		return refusal{err}
	}
	_, err = io.Copy(f, r)
	return cmp.Or(err, f.Close())
}

// keptPath is flat, so that no name leads out of the folder.
func (c *Contents) keptPath(name string) string {
	return filepath.Join(c.folder, url.QueryEscape(name))
}

// enter notes which member is being read.
func (c *Contents) enter(name string) {
	if c.Name += "/" + name; c.folder != "" {
		c.Beside = c.keptPath(name)
	}
}

func noMember(member string, all []string) error {
	if member == "" {
		return refuse("the archive has no data file among %s; pick one with -member", list(all))
	}
	return refuse("the archive has no file %q, only %s", member, list(all))
}

func severalMembers(wanted []string) error {
	return refuse("the archive has several files, %s; pick one with -member", list(wanted))
}

// listed is how many members a message names.
const listed = 10

func list(names []string) string {
	if len(names) > listed {
		return fmt.Sprintf("%q and more", names[:listed])
	}
	return fmt.Sprintf("%q", names)
}

func (c *Contents) fromZip(member string) (io.Reader, error) {
	r, size, err := c.inPlace()
	if err != nil {
		return nil, err
	}
	z, err := zip.NewReader(r, size)
	if err != nil {
		return nil, err
	}
	var all, wanted []string
	var chosen *zip.File
	for _, f := range z.File {
		if !f.Mode().IsRegular() {
			continue
		}
		if all = append(all, f.Name); isWanted(f.Name, member) {
			wanted, chosen = append(wanted, f.Name), f
		}
	}
	for _, f := range z.File {
		if len(wanted) == 1 && isBeside(f.Name, chosen.Name) {
			r, err := f.Open()
			if err == nil {
				err = c.keep(f.Name, r)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	switch {
	case len(wanted) == 0:
		return nil, noMember(member, all)
	case len(wanted) > 1:
		return nil, severalMembers(wanted)
	}
	c.enter(chosen.Name)
	return chosen.Open()
}

// A tarMember reads the first wanted file of a stream. At its end it looks at
// the rest, so that a second is an error and not a silent choice.
type tarMember struct {
	contents    *Contents
	archive     *tar.Reader
	stream      io.Reader
	member      string
	all, wanted []string
}

func (c *Contents) fromTar(member string) (io.Reader, error) {
	t := &tarMember{contents: c, archive: tar.NewReader(c.Reader), stream: c.Reader, member: member}
	if err := t.next(); err == io.EOF {
		return nil, noMember(member, t.all)
	} else if err != nil {
		return nil, err
	}
	name := t.wanted[0]
	if path.Ext(name) != ".e" {
		c.enter(name)
		return t, nil
	}
	// Its companions may come later in the stream, and are needed first.
	if err := c.keep(name, t); err != nil {
		return nil, err
	}
	c.enter(name)
	f, err := os.Open(c.Beside)
	c.closers = append(c.closers, func() { f.Close() })
	return f, err
}

// next moves to the next wanted file.
func (t *tarMember) next() error {
	for {
		header, err := t.archive.Next()
		if err != nil {
			return err
		}
		if header.Typeflag != tar.TypeReg {
			continue
		}
		if len(t.all) <= listed {
			t.all = append(t.all, header.Name)
		}
		if isWanted(header.Name, t.member) {
			t.wanted = append(t.wanted, header.Name)
			return nil
		}
		if slices.Contains(companions, path.Ext(header.Name)) {
			if err := t.contents.keep(header.Name, t.archive); err != nil {
				return err
			}
		}
	}
}

func (t *tarMember) Read(p []byte) (int, error) {
	n, err := t.archive.Read(p)
	if err != io.EOF {
		return n, err
	}
	for err = nil; err == nil && len(t.wanted) <= listed; {
		err = t.next()
	}
	if len(t.wanted) > 1 {
		return n, severalMembers(t.wanted)
	}
	// The checksum of any compression comes after the archive's end.
	if _, late := io.Copy(io.Discard, t.stream); late != nil {
		return n, late
	}
	return n, err
}
