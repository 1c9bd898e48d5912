// Package calendar reads dates and times as people and programs write them.
package calendar

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// An Order says which comes first in a date such as 01/02/2024.
type Order string

// The orders.
const (
	Unknown    Order = ""
	DayFirst   Order = "dmy"
	MonthFirst Order = "mdy"
	YearFirst  Order = "ymd"
)

// A Moment is a date and a time as written. If IsOpen, Month and Day are just its first two numbers.
type Moment struct {
	Year       uint16
	Month, Day uint8
	IsOpen     bool
	shortMark  byte    // what separates the numbers, if none has more than two digits
	Seconds    float64 // from midnight in UTC
}

// In returns the seconds since 1970, and whether there is such a date if an open one is in that order.
func (m Moment) In(order Order) (seconds float64, exists bool) {
	year, month, day := m.fields(order)
	if month < 1 || month > 12 || day < 1 {
		return 0, false
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return float64(t.Unix()) + m.Seconds, day <= 28 || t.Day() == day
}

func (m Moment) fields(order Order) (year, month, day int) {
	switch {
	case m.IsOpen && order == DayFirst:
		return int(m.Year), int(m.Day), int(m.Month)
	case m.IsOpen && order == YearFirst && m.shortMark != 0:
		return inCentury(int(m.Month)), int(m.Day), int(m.Year % 100)
	case m.IsOpen && order == YearFirst:
		return 0, 0, 0
	}
	return int(m.Year), int(m.Month), int(m.Day)
}

// inCentury returns the year that POSIX takes two digits for.
func inCentury(year int) int { return 1969 + (year+31)%100 }

// mayBeginWithYear goes by custom: 24-03-31 may, but 24/03/31 only if the program says so.
func (m Moment) mayBeginWithYear() bool { return m.shortMark == '-' }

// Orders yields those that an open m may be in.
func (m Moment) Orders(yield func(Order) bool) {
	for _, order := range [...]Order{DayFirst, MonthFirst, YearFirst} {
		_, month, day := m.fields(order)
		isInRange := month <= 12 && 1 <= day && day <= 31
		isCandidate := m.IsOpen && (order != YearFirst || m.mayBeginWithYear())
		if isCandidate && isInRange && !yield(order) {
			return
		}
	}
}

// Only returns the one order that m may be in, or Unknown if there are several or none.
func (m Moment) Only() (only Order) {
	for order := range m.Orders {
		if only != Unknown {
			return Unknown
		}
		only = order
	}
	return only
}

// IsAmbiguous reports whether the order decides which date m is.
func (m Moment) IsAmbiguous() bool {
	ordersDiffer := m.Month != m.Day || m.mayBeginWithYear()
	return m.IsOpen && m.Only() == Unknown && ordersDiffer
}

// Seconds is In for a text, with an error that says what to do.
func Seconds(text []byte) (float64, error) {
	m, ok := Parse(text)
	if ok && m.IsAmbiguous() {
		return 0, fmt.Errorf("%q could be in several orders; write it like 2024-03-31", text)
	}
	if seconds, exists := m.In(m.Only()); ok && exists {
		return seconds, nil
	}
	return 0, fmt.Errorf("%q is not a date such as 2024-03-31 or 2024-03-31 14:30", text)
}

// A scanner takes pieces from the front of a text.
type scanner struct{ rest []byte }

func (s *scanner) number() (value, digits int) {
	n, end := numeral.ScanDigits(s.rest, 0, 0)
	s.rest = s.rest[end:]
	return int(n), end
}

// skip takes one byte, if it is among some.
func (s *scanner) skip(among string) bool {
	for k := 0; k < len(among) && len(s.rest) > 0; k++ {
		if s.rest[0] == among[k] {
			s.rest = s.rest[1:]
			return true
		}
	}
	return false
}

// word takes letters, and returns their place among some words or their first three letters, or -1.
func (s *scanner) word(among ...string) int {
	end := 0
	for end < len(s.rest) && 'a' <= s.rest[end]|0x20 && s.rest[end]|0x20 <= 'z' {
		end++
	}
	if end == 0 {
		return -1
	}
	k := slices.IndexFunc(among, func(word string) bool {
		isShortened := end == 3 && len(word) > 3 || end == 4 && word == "september" // Sept
		return (end == len(word) || isShortened) && bytes.EqualFold(s.rest[:end], []byte(word[:end]))
	})
	if k >= 0 {
		s.rest = s.rest[end:]
	}
	return k
}

var (
	months   = []string{"january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"}
	weekdays = []string{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}
)

// Parse reads 2024-03-31, 2024-03, 31/03/2024, 3/31/24, 31 March 2024, Mar 31, 2024 and their like, which a time and a zone may follow.
func Parse(text []byte) (m Moment, ok bool) {
	s := scanner{text}
	if s.word(weekdays...) >= 0 {
		s.skip(",")
		s.skip(" ")
	}
	// Three fields, of which one may be a month's name.
	var values, digits [3]int
	named, mark := -1, byte(0)
	for k := range values {
		if month := s.word(months...); month >= 0 && named < 0 {
			values[k], named = month+1, k
			s.skip(".")
		} else if values[k], digits[k] = s.number(); digits[k] == 0 || digits[k] == 3 || digits[k] > 4 {
			return m, false
		}
		if isMonthOfYear := digits == [3]int{4, 2, 0} && mark == '-'; isMonthOfYear && len(s.rest) == 0 {
			values[2], digits[2] = 1, 1
			break
		} else if k == 2 {
			break
		}
		before := s.rest
		if s.skip(","); !s.skip("-/. ") {
			return m, false
		} else if marksDiffer := k == 1 && before[0] != mark; marksDiffer && named < 0 {
			return m, false
		}
		mark = before[0]
	}
	year, month, day := 2, 0, 1
	isListOfNumbers := named < 0 && (mark == ' ' || mark == ',')
	isUnpadded := named < 0 && min(digits[0], digits[1]) < 2
	switch {
	case named == 2 || isListOfNumbers:
		return m, false
	case digits[0] == 4:
		year, month, day = 0, 1, 2
	case digits[2] == 1, digits[2] == 2 && isUnpadded && mark != '/': // a version, such as 1.2.10
		return m, false
	case named == 1:
		month, day = 1, 0
	default:
		m.IsOpen = named < 0
	}
	if digits[year] == 2 {
		values[year], m.shortMark = inCentury(values[year]), mark
	}
	m.Year, m.Month, m.Day = uint16(values[year]), uint8(values[month]), uint8(values[day])
	isPlausible := max(m.Month, m.Day) <= 31 && min(m.Month, m.Day) <= 12 || m.Only() == YearFirst
	if max(values[month], values[day]) > 99 || !isPlausible {
		return m, false
	}
	if len(s.rest) > 0 {
		s.skip(",")
		m.Seconds, ok = s.clock()
		return m, ok && len(s.rest) == 0
	}
	return m, true
}

func (s *scanner) clock() (seconds float64, ok bool) {
	if !s.skip("T ") {
		return 0, false
	}
	hour, digits := s.number()
	if digits == 0 || digits > 2 || !s.skip(":") {
		return 0, false
	}
	minute, digits := s.number()
	second := 0
	if digits == 2 && s.skip(":") {
		if second, digits = s.number(); s.skip(".,") {
			for unit := 0.1; len(s.rest) > 0 && numeral.IsDigit(s.rest[0]); s.rest, unit = s.rest[1:], unit/10 {
				seconds += unit * float64(s.rest[0]-'0')
			}
		}
	}
	s.skip(" ")
	if half := s.word("am", "pm"); half >= 0 && hour <= 12 {
		hour = hour%12 + 12*half
		s.skip(" ")
	}
	s.word("z", "utc", "gmt")
	if sign := s.rest; s.skip("+-") {
		offset, length := s.number()
		if length <= 2 {
			minutes := 0
			if s.skip(":") {
				minutes, _ = s.number()
			}
			offset = 100*offset + minutes
		}
		if offset = 60 * (offset/100*60 + offset%100); sign[0] == '+' {
			offset = -offset
		}
		seconds += float64(offset)
	}
	isOnTheClock := hour <= 24 && minute < 60 && second <= 60
	return seconds + float64(3600*hour+60*minute+second), digits == 2 && isOnTheClock
}
