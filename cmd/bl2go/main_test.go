package main

import (
	"flag"
	"os"
	"strings"
	"testing"
)

func TestPanicBecomesInternalError(t *testing.T) {
	t.Setenv("GOTRACEBACK", "")
	broken := &command{name: "broken", setup: flagless(func([]string) error { panic("a pass lost its way") })}
	var message strings.Builder
	status := broken.status(&message, nil)
	if status != failed || !strings.HasPrefix(message.String(), "bl2go: internal error: a pass lost its way\n") {
		t.Errorf("got status %d and %q", status, &message)
	}
}

func TestEveryCommandAndFlagIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../docs/command.md")
	if err != nil {
		t.Fatal(err)
	}
	expect := func(text string) {
		if !strings.Contains(string(page), "| `"+text) {
			t.Errorf("docs/command.md has no row for %s", text)
		}
	}
	for _, c := range commands() {
		expect(words("bl2go", c.name, c.operands))
		flags, _ := c.flags()
		flags.VisitAll(func(f *flag.Flag) { expect("-" + f.Name) })
	}
}
