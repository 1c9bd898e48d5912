package main

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// tables times the tutorial's job, from two tables to two charts, as whole processes. pandas draws no charts.
func (b *bench) tables() {
	if exec.Command(*python, "-c", "import pandas").Run() != nil {
		fmt.Println("\nThe tables section needs pandas.")
		return
	}
	listing := regexp.MustCompile("(?s)file=spending.bl\n(.*?)```").FindSubmatch(must(os.ReadFile("../docs/tutorial.md")))[1]
	executable, script := b.compile("spending", string(listing)), must(filepath.Abs("programs/spending.py"))
	heading("From two tables to two charts; ms and MiB", "Rows", "bl2go", "pandas", "Ratio", "pandas once imported", "Ratio", "bl2go's peak", "pandas' peak")
	for _, rows := range []int{1e6, 1e7} {
		payments, accounts := filepath.Join(b.dir, "payments.csv"), filepath.Join(b.dir, "accounts.csv")
		writing(func(w io.Writer) error { return writePayments(w, rows, rows/20) })(payments)
		writing(func(w io.Writer) error { return writeAccounts(w, rows/20) })(accounts)
		var got, want report
		var ourPeak, peerPeak int
		var imported ms
		times := race(func() {
			cmd := exec.Command(executable, payments, accounts)
			cmd.Dir = b.dir
			got, ourPeak = measure(cmd)
		}, func() {
			want, peerPeak = execute(*python, script, payments, accounts, "timed")
			if t := want.best(`seconds (\S+)`); imported == 0 || t < imported {
				imported = t
			}
		})
		if ranking, _, _ := strings.Cut(string(want), "seconds"); string(got) != ranking {
			panic(fmt.Sprintf("got\n%swant\n%s", got, ranking))
		}
		row(rows, times[0], times[1], times[0].over(times[1]), imported, times[0].over(imported), ourPeak, peerPeak)
	}
}

func accountName(k int) string { return fmt.Sprintf("AC%08X", uint32(k)*2654435761) }

// writePayments leaves one category and one amount in a hundred blank.
func writePayments(w io.Writer, rows, accounts int) error {
	random, out := rand.New(rand.NewPCG(28, 1)), bufio.NewWriter(w)
	orBlank := func(cell string) string {
		if random.IntN(100) == 0 {
			return ""
		}
		return cell
	}
	categories := []string{"food", "rent", "travel", "health", "gifts", "fuel", "books", "tax"}
	out.WriteString("date,sender,receiver,category,amount\n")
	for range rows {
		day := time.Date(2024, 1, 1+random.IntN(366), 0, 0, 0, 0, time.UTC)
		fmt.Fprintf(out, "%s,%s,%s,%s,%s\n", day.Format(time.DateOnly), accountName(random.IntN(accounts)), accountName(random.IntN(accounts)),
			orBlank(categories[random.IntN(len(categories))]), orBlank(fmt.Sprintf("%.2f", 40*random.ExpFloat64())))
	}
	return out.Flush()
}

func writeAccounts(w io.Writer, accounts int) error {
	random, out := rand.New(rand.NewPCG(28, 2)), bufio.NewWriter(w)
	out.WriteString("account,town\n")
	for _, k := range random.Perm(accounts)[:accounts*9/10] {
		fmt.Fprintf(out, "%s,Town %d\n", accountName(k), random.IntN(200))
	}
	return out.Flush()
}
