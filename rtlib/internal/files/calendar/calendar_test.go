package calendar

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

func TestSpellingsAgreeWithPackageTime(t *testing.T) {
	layouts := []string{
		time.DateOnly, time.DateTime, time.RFC3339, time.RFC3339Nano, time.RFC1123Z, "2006-01", "2006/01/02", "2006.01.02 15:04",
		"2006-01-02 15:04:05-07", "2006-01-02T15:04:05 UTC", "2 January 2006", "02-Jan-2006", "Jan 2, 2006", "Jan. 2 2006",
		"Monday, January 2, 2006 3:04 PM", "January 2, 2006, 3:04:05pm",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		moment := time.Unix(random.Int64N(8e9)-3e9, 125e6*random.Int64N(8)).In(time.FixedZone("", 1800*random.IntN(48)-43200))
		for _, layout := range layouts {
			text := moment.Format(layout)
			want, err := time.Parse(layout, text)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Seconds([]byte(text)); err != nil || got != float64(want.UnixMilli())/1000 {
				t.Fatalf("%s is %v, %v; want %v", text, got, err, want.Unix())
			}
		}
	}
}

func TestWhatIsNoDate(t *testing.T) {
	for text := range strings.SplitSeq("|12|1.5|1.2.10|2024|2024-13-01|2023-02-29|2024-03-31 25:00|2024-03-31 10:5|2024-03-31 10:00 EST|1 2 2024|May|555-12-1234|01/02/2024", "|") {
		if got, err := Seconds([]byte(text)); err == nil {
			t.Errorf("%q is %v", text, got)
		}
	}
}
