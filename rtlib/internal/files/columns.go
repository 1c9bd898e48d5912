package files

import (
	"os"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/calendar"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/columns"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/formats"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Tables are the last few that a run has read, so that further calls of loadColumn need not parse them again.
type Tables []openTable

type openTable struct {
	*columns.Table
	path string
	args input.Arguments
	info os.FileInfo // nil for what can be read only once
}

const mostTables = 4

// isCurrent reports whether t is what the file has now.
func (t openTable) isCurrent(now os.FileInfo) bool {
	if now == nil || t.info == nil {
		return now == t.info
	}
	return os.SameFile(now, t.info) && now.ModTime().Equal(t.info.ModTime()) && now.Size() == t.info.Size()
}

// ForgetFiles is for a run that saves, which it can do more often than a file's time changes.
func (tables *Tables) ForgetFiles() {
	*tables = slices.DeleteFunc(*tables, func(t openTable) bool { return t.info != nil })
}

// A ColumnCall is a call of loadColumn.
type ColumnCall struct {
	Path      string
	Arguments input.Arguments
	Order     calendar.Order
	Wanted    []columns.Request
	// Later are what the program's other calls ask for, and LaterAny says that the compiler could not tell.
	Later    []columns.Request
	LaterAny bool
}

// Columns returns the values and the names of a call. withSource is given a function that reads the file.
func (tables *Tables) Columns(env *store.Env, call ColumnCall, withSource func(read func(input.Source))) (values *store.Matrix, names *listing.Names) {
	info, _ := os.Stat(call.Path)
	if call.Path == "-" || info != nil && !info.Mode().IsRegular() {
		info = nil
	}
	k := slices.IndexFunc(*tables, func(t openTable) bool {
		isSameCall := t.path == call.Path && t.args == call.Arguments
		return isSameCall && t.isCurrent(info) && !slices.ContainsFunc(call.Wanted, t.Lacks)
	})
	if k < 0 || env.Ranks != nil && call.Path != "-" { // ranks must all read, or none
		k = 0
		withSource(func(src input.Source) {
			src.Team = env.Team
			table, err := formats.ReadColumns(src, slices.Concat(call.Wanted, call.Later), call.LaterAny)
			fault.Check(err)
			*tables = slices.Insert((*tables)[:min(len(*tables), mostTables-1)], 0, openTable{table, call.Path, call.Arguments, info})
		})
	}
	var all []*columns.Column
	for _, r := range call.Wanted {
		c, err := (*tables)[k].Get(r, call.Order)
		if err != nil {
			fault.Check(formats.Blame(WithCommand(input.Source{Name: call.Path}), err))
		}
		all = append(all, c)
	}
	if text := slices.IndexFunc(all, func(c *columns.Column) bool { return c.Names != nil }); text >= 0 {
		for j, r := range call.Wanted {
			if all[j] = all[j].AsBlankText(); all[j].Names == nil {
				fault.Raise("%s: the columns %v and %v cannot share a matrix, as one is text and the other is not; load them apart, or add text => 1", call.Path, call.Wanted[text].Column, r.Column)
			}
		}
	}
	return sideBySide(env, all)
}

func sideBySide(env *store.Env, all []*columns.Column) (values *store.Matrix, names *listing.Names) {
	l := store.Layout{Rows: len(all[0].Words), Cols: len(all)}
	if slices.ContainsFunc(all, func(c *columns.Column) bool { return c.Float }) {
		l.Kind = algebra.Float
	}
	if len(all) == 1 {
		return store.NewDense(l, all[0].Words).Copy(), all[0].Names
	}
	names, codes := sharedNames(env, all)
	values = env.Alloc(l)
	env.Ranges(l.Rows, work.Chunk(), func(_, lo, hi int) {
		for j, c := range all {
			for i, w := range c.Words[lo:hi] {
				if c.Names != nil && int64(w) >= 0 {
					w = codes[j][w]
				} else if l.Kind == algebra.Float && !c.Float {
					w = algebra.IntNum(int64(w)).Word(algebra.Float)
				}
				values.Vals[(lo+i)*l.Cols+j] = w
			}
		}
	})
	return values, names
}

// sharedNames returns the names of all the columns in order, and for each column the places of its own among them.
func sharedNames(env *store.Env, all []*columns.Column) (shared *listing.Names, codes [][]algebra.Word) {
	if all[0].Names == nil {
		return nil, nil
	}
	joined := new(listing.Names)
	for _, c := range all {
		for i := range c.Names.Len() {
			joined.Add(c.Names.At(i))
		}
	}
	order, err := labels.Order(env.Team, joined)
	fault.Check(err)
	shared = new(listing.Names)
	places := make([]algebra.Word, len(order))
	for k, i := range order {
		if k == 0 || !slices.Equal(joined.At(int(i)), joined.At(int(order[k-1]))) {
			shared.Add(joined.At(int(i)))
		}
		places[i] = algebra.Word(shared.Len() - 1)
	}
	for _, c := range all {
		codes, places = append(codes, places[:c.Names.Len()]), places[c.Names.Len():]
	}
	return shared, codes
}
