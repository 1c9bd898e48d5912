// Package heading works out what the name of a column or an attribute says about it.
//
// A name is cut into words, at punctuation, capitals and digits, and only whole
// words count: sentiment is not a time, nor paid an id.
package heading

import (
	"slices"
	"strings"
	"unicode"
)

// A Role is what a heading says that its column holds.
type Role int

const (
	Unknown Role = iota
	Source       // one end of an edge
	Target       // the other
	Weight       // called just that
	Amount       // a cost, a distance, a count or the like
	Moment       // when something happened
	Time         // that, or how long it took
	Kind         // a type, a label or a remark
	Index        // the number or the id of the row
)

// A Heading is the name of a column, understood.
type Heading struct {
	Text  string
	Role  Role
	words []string

	// For an end: which of the pairs in ends its word is from, and its other words.
	pair       int
	qualifiers []string
}

// ends lists the words for a source and for a target, in the pairs that go together.
var ends = [][2]string{
	{"source", "target"}, {"src", "dst dest tgt trg"}, {"from", "to"}, {"origin", "destination"},
	{"sender", "receiver recipient"}, {"start", "end"},
}

// The vocabulary. A word is in a list if it stands there between spaces.
const (
	// identifiers and places add nothing to the word beside them, as in FromNodeId.
	identifiers = " id ids idx index name label key uid uuid guid "
	places      = " node vertex edge user station airport city "
	// things are what vertices commonly are.
	things = " node vertex user station airport city person people friend neighbour neighbor contact member" +
		" item product movie film book song artist actor author coauthor paper article page url site domain" +
		" customer client buyer seller supplier vendor company employee employer manager student teacher course" +
		" parent child ancestor descendant predecessor successor head tail subject object entity ego alter" +
		" follower followee following followed caller callee citing cited winner loser team player" +
		" gene protein drug disease species predator prey character word term document tag group account" +
		" address host ip country package dependency task post tweet row col column left right "
	amounts = " w value val cost distance dist length capacity count score rating weight weights amount price total sum" +
		" strength frequency freq volume size flow duration delay latency similarity probability "
	units    = " miles km m minutes min seconds sec s ms hours days kg usd eur "
	counters = " n num number total "
	lasting  = " travel transit trip journey drive driving walk walking ride flight elapsed response wait waiting" +
		" lead run running service processing transfer delivery commute mean average avg median min max total "
	moments    = " timestamp date datetime ts unix epoch when created updated "
	periods    = " year month day "
	directions = " type kind directed direction "
	remarks    = " label interaction relation relationship category status note notes comment description "
)

func in(list, word string) bool { return strings.Contains(list, " "+word+" ") }

func (h Heading) has(list string) bool {
	return slices.ContainsFunc(h.words, func(w string) bool { return in(list, w) })
}

func allIn(words []string, list string) bool {
	return !slices.ContainsFunc(words, func(w string) bool { return !in(list, w) })
}

// longest is more bytes than a heading has. Anything longer is not looked into.
const longest = 100

// Of reads a heading.
func Of(text []byte) Heading {
	h := Heading{Text: string(text)}
	if len(text) <= longest {
		h.words = wordsOf(h.Text)
		h.Role = h.role()
	}
	return h
}

// MostColumns is how many columns of a table are looked into. Later ones say nothing.
const MostColumns = 1000

// OfAll reads the headings of a row.
func OfAll(texts [][]byte) []Heading {
	headings := make([]Heading, min(len(texts), MostColumns))
	for i := range headings {
		headings[i] = Of(texts[i])
	}
	return headings
}

// role also fills in what only an end has.
func (h *Heading) role() Role {
	core := slices.DeleteFunc(slices.Clone(h.words), func(w string) bool { return in(" edge link ", w) })
	switch only := strings.Join(core, " "); {
	case only == "weight", only == "weights":
		return Weight
	case h.Text == "", only == "unnamed 0", only == "row", len(core) < len(h.words) && allIn(core, identifiers):
		return Index
	case h.isMoment():
		return Moment
	case h.has(" time ") && !h.has(lasting+amounts+units), only == "t":
		return Time
	}
	for i, word := range h.words {
		for pair, sides := range ends {
			if side := slices.IndexFunc(sides[:], func(list string) bool { return in(" "+list+" ", word) }); side >= 0 {
				h.pair, h.qualifiers = pair, slices.Delete(slices.Clone(h.words), i, i+1)
				return Source + Role(side)
			}
		}
	}
	// The last word says what a heading is, as in cost_centre; but for a phrase such as "per day".
	if i := slices.IndexFunc(core, func(w string) bool { return in(" per in of ", w) }); i > 0 {
		core = core[:i]
	}
	switch n := len(core); {
	case n == 0, h.isID():
	case in(directions+remarks, core[n-1]):
		return Kind
	case in(amounts+" time ", core[n-1]), in(units, core[n-1]) && len(core[0]) > 1, in(counters, core[0]) && len(h.words) > 1:
		return Amount
	}
	return Unknown
}

// isMoment tells rating_date and birth_year from num_updated and trips_day.
func (h Heading) isMoment() bool {
	if h.has(periods) {
		return allIn(h.words, periods+" of week start end from to birth release publication ")
	}
	return h.has(moments) && (!h.has(amounts+units+counters) || in(" date datetime timestamp ts ", h.words[len(h.words)-1]))
}

func (h Heading) isID() bool {
	return len(h.words) > 0 && in(" id ids idx index key uid uuid guid ", h.words[len(h.words)-1])
}

// isPlainEnd tells source_id from source_port.
func (h Heading) isPlainEnd() bool { return allIn(h.qualifiers, identifiers+places) }

// wordsOf cuts a heading into words in lower case. What is in brackets is a
// unit or a remark, as in "distance (km)".
func wordsOf(text string) (words []string) {
	if i := strings.IndexAny(text, "(["); i > 0 {
		text = text[:i]
	}
	var word []rune
	flush := func() {
		if len(word) > 0 {
			words, word = append(words, unglue(strings.ToLower(string(word)))...), nil
		}
	}
	for _, c := range text {
		if !unicode.IsLetter(c) && !unicode.IsDigit(c) {
			flush()
			continue
		}
		if n := len(word); n > 0 && startsWord(word[n-1], c) {
			flush()
		}
		word = append(word, c)
	}
	flush()
	return words
}

func startsWord(before, c rune) bool {
	return unicode.IsLower(before) && unicode.IsUpper(c) || unicode.IsDigit(before) != unicode.IsDigit(c)
}

// unglue cuts a word such as fromnodeid into known words, if it is nothing else.
func unglue(word string) []string {
	const known = identifiers + places + things + moments + " source target src dst dest tgt from to origin destination" +
		" start end sender receiver weight time travel trip duration at "
	// best[i] is a way to spell word[i:], if there is one.
	best := make([][]string, len(word)+1)
	best[len(word)] = []string{}
	for i := len(word) - 1; i >= 0; i-- {
		for j := min(len(word), i+len("destination")); j > i+1 && best[i] == nil; j-- {
			if best[j] != nil && in(known, word[i:j]) {
				best[i] = append([]string{word[i:j]}, best[j]...)
			}
		}
	}
	if best[0] == nil {
		return []string{word}
	}
	return best[0]
}

// MayGiveDirection reports whether the column may say which edges are undirected.
func (h Heading) MayGiveDirection() bool {
	return h.has(directions) && allIn(h.words, directions+" edge is ")
}

// IsDirected reports whether the column holds true for directed edges.
func (h Heading) IsDirected() bool { return h.MayGiveDirection() && h.has(" directed ") }
