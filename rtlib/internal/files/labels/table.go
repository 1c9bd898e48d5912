// Package labels numbers the vertices of a graph in the order of their names.
//
// All threads put the names that they parse into one Table, and get tokens for
// them. When the file ends, the distinct names are sorted, and each token is
// replaced by its name's rank. Tokens depend on the threads' timing; ranks do not.
package labels

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Table gives each name a token. It is a hash table in shards with a lock each.
//
// A large table is far bigger than the caches, so the cost of a name is the wait
// for its slot. Hence a short name lives in its slot, and names are looked up in
// batches, whose waits overlap.
type Table struct {
	seed   maphash.Seed
	shards [shards]shard
	turns  atomic.Uint32

	// ListedIn, once set, closes the table: any new name is missing from that file.
	ListedIn string
}

// A token is a name's index in its shard, then the number of the shard.
const (
	shardBits = 8
	shards    = 1 << shardBits
)

type shard struct {
	sync.Mutex
	slots []slot // open addressing; a power of two, at most half full
	names listing.Names
	warm  uint32 // keeps the loads that fetch slots from being optimised away
}

type slot struct {
	key  key
	line int64 // the first that has the name
	hash uint32
	id   uint32 // 1 more than the index in the shard's names; 0 if the slot is free
}

// A key is the first bytes of a name, padded with zeros. A name has no zero
// byte, so one that leaves padding is known by its key alone.
type key [16]byte

// NewTable returns an empty table.
func NewTable() *Table { return &Table{seed: maphash.MakeSeed()} }

// A Batch gathers one thread's names for a table.
type Batch struct {
	table   *Table
	pending []request
	order   []uint16
}

type request struct {
	slot
	name  []byte
	token *uint32
	shard uint8
}

// batchSize gives each shard about as many names as a core can wait for at once.
const batchSize = 16 * shards

var batches = sync.Pool{New: func() any { return new(Batch) }}

// NewBatch returns an empty batch, which must be closed.
func (t *Table) NewBatch() *Batch {
	b := batches.Get().(*Batch)
	b.table = t
	return b
}

// Add has the token of a name stored at token, by the time that b is closed.
// The name must last until then. An error has its line.
func (b *Batch) Add(name []byte, line int, token *uint32) error {
	hash := maphash.Bytes(b.table.seed, name)
	b.pending = append(b.pending, request{slot{line: int64(line), hash: uint32(hash)}, name, token, uint8(hash >> 32)})
	copy(b.pending[len(b.pending)-1].key[:], name)
	if len(b.pending) < batchSize {
		return nil
	}
	return b.flush()
}

// Close stores the last of the tokens.
func (b *Batch) Close() error {
	err := b.flush()
	clear(b.pending[:cap(b.pending)])
	b.table = nil
	batches.Put(b)
	return err
}

func (b *Batch) flush() error {
	// A counting sort by shard, so that each lock is taken once.
	pending := b.pending
	b.pending = pending[:0]
	var ends [shards + 1]uint16
	for i := range pending {
		ends[int(pending[i].shard)+1]++
	}
	for s := range shards {
		ends[s+1] += ends[s]
	}
	b.order = slices.Grow(b.order[:0], len(pending))[:len(pending)]
	next := ends
	for i := range pending {
		b.order[next[pending[i].shard]] = uint16(i)
		next[pending[i].shard]++
	}

	// Threads start at different shards, or they would queue behind each other.
	start, missing := int(b.table.turns.Add(97)%shards), len(pending)
	for turn := range shards {
		s := (start + turn) % shards
		if mine := b.order[ends[s]:ends[s+1]]; len(mine) > 0 {
			first, err := b.table.shards[s].serve(pending, mine, b.table.ListedIn == "")
			if err != nil {
				return report.AtLine(int(pending[0].line), err)
			}
			missing = min(missing, first)
		}
	}
	if missing < len(pending) {
		r := pending[missing]
		return report.ErrorAt(int(r.line), "the vertex %s is not listed in %s", report.Quote(r.name), b.table.ListedIn)
	}
	return nil
}

// serve finds the tokens of some of the requests. If new names may not be
// added, it returns the index of the first such request, or else len(requests).
func (s *shard) serve(requests []request, mine []uint16, mayAdd bool) (missing int, err error) {
	s.Lock()
	defer s.Unlock()
	if err := s.makeRoom(len(mine)); err != nil {
		return 0, err
	}
	// These loads do not wait for each other, as those of the search would.
	var warm uint32
	for _, i := range mine {
		warm += s.slots[requests[i].hash&uint32(len(s.slots)-1)].id
	}
	s.warm = warm
	for _, i := range mine {
		r := &requests[i]
		at := s.find(r)
		if at.id == 0 {
			if !mayAdd {
				return int(i), nil
			}
			if err := s.add(at, r); err != nil {
				return 0, err
			}
		} else if r.line < at.line {
			at.line = r.line
		}
		*r.token = (at.id-1)<<shardBits | uint32(r.shard)
	}
	return len(requests), nil
}

// find returns the slot that has r's name, or the free one where it belongs.
func (s *shard) find(r *request) *slot {
	for i := r.hash; ; i++ {
		at := &s.slots[i&uint32(len(s.slots)-1)]
		if at.id == 0 {
			return at
		}
		if at.hash != r.hash || at.key != r.key {
			continue
		}
		if len(r.name) < len(r.key) || bytes.Equal(s.names.At(int(at.id-1)), r.name) {
			return at
		}
	}
}

var errTooMany = fmt.Errorf("the graph has more vertices than the limit of %d", listing.MaxDimension)

func (s *shard) add(free *slot, r *request) error {
	if s.names.Len() == 1<<(32-shardBits) {
		return errTooMany
	}
	if err := listing.Reserve(float64(2*len(r.name) + 16)); err != nil {
		return err
	}
	s.names.Add(r.name)
	*free = r.slot
	free.id = uint32(s.names.Len())
	return nil
}

func (s *shard) makeRoom(more int) error {
	needed := 2 * (s.names.Len() + more)
	if needed <= len(s.slots) {
		return nil
	}
	size := 1 << bits.Len(uint(needed))
	if err := listing.Reserve(32 * float64(size)); err != nil {
		return err
	}
	old, mask := s.slots, uint32(size-1)
	s.slots = make([]slot, size)
	for _, at := range old {
		if at.id != 0 {
			i := at.hash & mask
			for s.slots[i].id != 0 {
				i = (i + 1) & mask
			}
			s.slots[i] = at
		}
	}
	return nil
}

// Rank returns the names in order, and the rank of each token. It refuses two
// spellings of one number, which in a table may be one vertex or two.
func (t *Table) Rank(team *work.Team) (sorted *listing.Names, ranks []uint32, err error) {
	n, size, fullest := 0, 0, 0
	for i := range t.shards {
		names := &t.shards[i].names
		n, size, fullest = n+names.Len(), size+names.Size(), max(fullest, names.Len())
	}
	if n > listing.MaxDimension || n < 0 {
		return nil, nil, errTooMany
	}
	all, err := listing.NewNames(n, size)
	if err := cmp.Or(err, listing.Reserve(4*float64(n)+4*float64(fullest)*shards)); err != nil {
		return nil, nil, err
	}
	tokens := make([]uint32, 0, n)
	for s := range t.shards {
		for i := range t.shards[s].names.Len() {
			all.Add(t.shards[s].names.At(i))
			tokens = append(tokens, uint32(i<<shardBits|s))
		}
	}
	order, alike, err := sortedOrder(team, all)
	if err != nil {
		return nil, nil, err
	}
	if alike > 0 {
		a, b := order[alike-1], order[alike]
		return nil, nil, report.ErrorAt(max(t.firstLine(tokens[a]), t.firstLine(tokens[b])),
			"the labels %q and %q are the same number, so they may be one vertex or two; spell them alike, or add a letter", all.At(int(a)), all.At(int(b)))
	}
	ranks = make([]uint32, fullest*shards)
	for rank, i := range order {
		ranks[tokens[i]] = uint32(rank)
	}
	sorted, err = all.Pick(order)
	return sorted, ranks, err
}

func (t *Table) firstLine(token uint32) int {
	slots := t.shards[token%shards].slots
	return int(slots[slices.IndexFunc(slots, func(at slot) bool { return at.id == token>>shardBits+1 })].line)
}
