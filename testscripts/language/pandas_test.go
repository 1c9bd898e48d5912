package language_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/internal/gobatch"
)

// The tutorial's job must rank as pandas does, on the page's tables and on larger ones.
func TestTutorialAgreesWithPandas(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import pandas").Run() != nil {
		t.Skip("python3-pandas is not installed")
	}
	listings := listingsOf(t, "../../docs/tutorial.md")
	job := listings[slices.IndexFunc(listings, func(l listing) bool { return l.file == "spending.bl" })]
	code, err := compile(job.dir, job.file)
	if err != nil {
		t.Fatal(err)
	}
	built := gobatch.Build(t, map[string][]byte{job.file: code})

	random := rand.New(rand.NewPCG(3, 4))
	payments, accounts := []byte("amount,category,receiver,date\n"), []byte("town,account\n")
	for range 20000 {
		amount := []string{"", "NA", fmt.Sprint(float64(random.IntN(1e5)) / 4)}[min(random.IntN(20), 2)]
		category := []string{"food", "rent", ""}[random.IntN(3)]
		payments = fmt.Appendf(payments, "%s,%s,\"shop, %d\",2024-%02d-%02d 23:59\n", amount, category, random.IntN(300), 2+random.IntN(3), 1+random.IntN(29))
	}
	for _, k := range random.Perm(400)[:300] {
		accounts = fmt.Appendf(accounts, "Town %d,\"shop, %d\"\n", random.IntN(30), k)
	}
	for name, text := range map[string][]byte{"many-payments.csv": payments, "many-accounts.csv": accounts} {
		if err := os.WriteFile(filepath.Join(job.dir, name), text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, prefix := range []string{"", "many-"} {
		tables := []string{filepath.Join(job.dir, prefix+"payments.csv"), filepath.Join(job.dir, prefix+"accounts.csv")}
		want, err := exec.Command(python, append([]string{"../../bench/programs/spending.py"}, tables...)...).Output()
		if err != nil || strings.Count(string(want), "\n") < 2 {
			t.Fatalf("pandas wrote %q: %v", want, err)
		}
		if got, err := execute(built.Command(job.file, tables...), job.dir, ""); err != nil || got != (outcome{stdout: string(want)}) {
			t.Errorf("got %v, %v\nwant %s", got, err, want)
		}
	}
}
