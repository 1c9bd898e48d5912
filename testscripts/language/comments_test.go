package language_test

import (
	"fmt"
	"regexp"
	"strings"
)

// A transcript is the output that a program's //> comments promise.
type transcript []promise

// A promise is one line of output, and the line of code that has its comment.
type promise struct{ text, code string }

func printedLines(program string) (want transcript) {
	for line := range strings.SplitSeq(program, "\n") {
		if code, comment, ok := strings.Cut(line, "//> "); ok {
			for text := range strings.SplitSeq(comment, "; ") {
				want = append(want, promise{text + "\n", strings.TrimSpace(code)})
			}
		}
	}
	return want
}

// differences describes where stdout departs from the transcript, or is empty.
func (want transcript) differences(stdout string) string {
	var problems strings.Builder
	k := 0
	for got := range strings.Lines(stdout) {
		if k < len(want) && got != want[k].text {
			fmt.Fprintf(&problems, "%s prints %q, want %q\n", want[k].code, got, want[k].text)
		}
		k++
	}
	if k != len(want) {
		fmt.Fprintf(&problems, "%d lines are printed, want %d\n", k, len(want))
	}
	return problems.String()
}

var caretComment = regexp.MustCompile(`^(// *)\^ (.*)`)

// reports returns the error that each ^ comment promises, as the user sees it.
func reports(name, program string) (want []string) {
	number, code := 0, ""
	for k, line := range strings.Split(program, "\n") {
		match := caretComment.FindStringSubmatch(line)
		if match == nil {
			number, code = k+1, line
			continue
		}
		indent := len(match[1])
		want = append(want, fmt.Sprintf("%s:%d:%d: %s\n%s\n%*s^", name, number, indent+1, match[2], code, indent, ""))
	}
	return want
}
