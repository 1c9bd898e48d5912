package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

var (
	duration = flag.Duration("duration", 3*time.Second, "how long the crowd of clients stays")
	side     = flag.Int("side", 60, "the crowd's map is a grid of side×side places")
)

// A grid is a map whose roads between two columns, or two rows, are equally long. So
// the distance between places is known without a search: it is how far apart they lie.
type grid struct{ x, y []float64 }

func newGrid(side int) (g grid, csv string) {
	random := rand.New(rand.NewPCG(1, 2))
	g = grid{make([]float64, side), make([]float64, side)}
	for k := 1; k < side; k++ {
		g.x[k], g.y[k] = g.x[k-1]+float64(1+random.IntN(9)), g.y[k-1]+float64(1+random.IntN(9))
	}
	var text strings.Builder
	for a := range side {
		for b := 1; b < side; b++ {
			fmt.Fprintf(&text, "%v,%v,%v\n", place{b - 1, a}, place{b, a}, g.x[b]-g.x[b-1])
			fmt.Fprintf(&text, "%v,%v,%v\n", place{a, b - 1}, place{a, b}, g.y[b]-g.y[b-1])
		}
	}
	return g, text.String()
}

type place struct{ i, j int }

func (p place) String() string { return fmt.Sprintf("x%dy%d", p.i, p.j) }

func apart[T int | float64](a, b T) T { return max(a, b) - min(a, b) }

func (g grid) distance(p, q place) float64 {
	return apart(g.x[p.i], g.x[q.i]) + apart(g.y[p.j], g.y[q.j])
}

// places returns those of an answer, if each is at its true distance from the start, nearest first.
func (g grid) places(from place, stops []stop) (places []place, ok bool) {
	for k, s := range stops {
		var p place
		fmt.Sscanf(s.Place, "x%dy%d", &p.i, &p.j)
		if p.String() != s.Place || s.Distance != g.distance(from, p) || k > 0 && s.Distance < stops[k-1].Distance {
			return nil, false
		}
		places = append(places, p)
	}
	return places, len(places) > 0 && places[0] == from
}

// question returns a random query, and the judge of its answer.
func (g grid) question(random *rand.Rand) (query string, isRight func([]stop) bool) {
	side := len(g.x)
	from, to := place{random.IntN(side), random.IntN(side)}, place{random.IntN(side), random.IntN(side)}
	if random.IntN(2) == 0 {
		return fmt.Sprintf("/route?from=%v&to=%v", from, to), func(stops []stop) bool {
			route, ok := g.places(from, stops)
			for k := 1; k < len(route); k++ {
				ok = ok && apart(route[k].i, route[k-1].i)+apart(route[k].j, route[k-1].j) == 1
			}
			return ok && route[len(route)-1] == to
		}
	}
	limit := float64(random.IntN(30))
	return fmt.Sprintf("/within?from=%v&limit=%v", from, limit), func(stops []stop) bool {
		near, ok := g.places(from, stops)
		wanted := 0
		for k := range side * side {
			if p := (place{k / side, k % side}); g.distance(from, p) <= limit {
				wanted, ok = wanted+1, ok && slices.Contains(near, p)
			}
		}
		return ok && len(near) == wanted
	}
}

func ask(client *http.Client, url string, patience time.Duration) (stops []stop, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, errors.New(response.Status)
	}
	err = json.NewDecoder(response.Body).Decode(&stops)
	return stops, err
}

// heldByGo returns the bytes that GOMEMLIMIT bounds.
func heldByGo() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}

// TestCrowd has 64 clients begin at once, on a map that has not been prepared. Half
// of their requests have a deadline so short that many are cancelled midway.
func TestCrowd(t *testing.T) {
	const clients, limit, long = 64, 128 << 20, 5 * time.Minute
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit))
	g, csv := newGrid(*side)
	a, err := readAtlas(t.Context(), "grid.csv", strings.NewReader(csv))
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(newHandler(a, long, limit/4))
	defer server.Close()
	server.Client().Transport.(*http.Transport).MaxIdleConnsPerHost = clients

	var (
		mu        sync.Mutex
		latencies []time.Duration
		expired   int
		peak      uint64
		crowd     sync.WaitGroup
		end       = time.Now().Add(*duration)
	)
	for client := range clients {
		crowd.Go(func() {
			random := rand.New(rand.NewPCG(3, uint64(client)))
			for round := client; round == client || time.Now().Before(end); round++ {
				patience := [2]time.Duration{long, time.Millisecond << random.IntN(10)}[round%2]
				query, isRight := g.question(random)
				began := time.Now()
				stops, err := ask(server.Client(), server.URL+query, patience)
				took := time.Since(began)
				gaveUp := patience < long && errors.Is(err, context.DeadlineExceeded)
				if !gaveUp && (err != nil || !isRight(stops)) {
					t.Errorf("%s gave %v, %v", query, stops, err)
					return
				}
				mu.Lock()
				if peak = max(peak, heldByGo()); gaveUp {
					expired++
				} else {
					latencies = append(latencies, took)
				}
				mu.Unlock()
			}
		})
	}
	crowd.Wait()
	if len(latencies) == 0 || peak > limit {
		t.Fatalf("%d answers, in %d bytes", len(latencies), peak)
	}
	slices.Sort(latencies)
	at := func(percent int) time.Duration {
		return latencies[(len(latencies)-1)*percent/100].Round(time.Millisecond / 10)
	}
	t.Logf("%d right answers and %d deadlines passed; latency median %v, 90%% %v, 99%% %v, most %v; peak %d of %d MiB",
		len(latencies), expired, at(50), at(90), at(99), at(100), peak>>20, limit>>20)
}
