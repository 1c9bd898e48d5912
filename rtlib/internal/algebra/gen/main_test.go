package main

import (
	"bytes"
	"os"
	"testing"
)

func TestGeneratedLoopsAreCurrent(t *testing.T) {
	want, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile("../loops_gen.go")
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(got, want) {
		t.Error("loops_gen.go is stale; run make generate")
	}
}
