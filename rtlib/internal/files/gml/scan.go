package gml

import (
	"bytes"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/network"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

type kind int

const (
	word kind = iota // a key or a number
	quoted
	opening
	closing
)

type token struct {
	kind kind
	text string
	line int
}

// A scanner cuts lines into tokens. A string may span lines.
type scanner struct {
	emit       func(token) error
	text       []byte // of the open string
	stringLine int    // where that began, or 0
}

func (s *scanner) scanLine(rest []byte, line int) (err error) {
	rest = bytes.TrimSuffix(rest, []byte("\r"))
	for err == nil {
		if s.stringLine > 0 {
			inside, after, closed := bytes.Cut(rest, []byte(`"`))
			if s.text = append(s.text, inside...); !closed {
				return s.continueString()
			}
			err = s.emit(token{quoted, network.Unescape(string(s.text)), s.stringLine})
			rest, s.text, s.stringLine = after, s.text[:0], 0
			continue
		}
		if rest = bytes.TrimLeft(rest, " \t\x1a"); len(rest) == 0 || rest[0] == '#' {
			break
		}
		length := 1
		switch rest[0] {
		case '"':
			s.stringLine = line
		case '[':
			err = s.emit(token{opening, "[", line})
		case ']':
			err = s.emit(token{closing, "]", line})
		default:
			if length = bytes.IndexAny(rest, " \t[]\""); length < 0 {
				length = len(rest)
			}
			err = s.emit(token{word, string(rest[:length]), line})
		}
		rest = rest[length:]
	}
	return err
}

func (s *scanner) continueString() error {
	if s.text = append(s.text, '\n'); len(s.text) > input.LongestLine() {
		return report.ErrorAt(s.stringLine, "a quote is not closed within the limit of %s", memory.FormatSize(float64(input.LongestLine())))
	}
	return nil
}
