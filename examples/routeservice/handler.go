package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib"

	"example.com/routeservice/routes"
)

// A service answers queries about an atlas, and changes it.
type service struct {
	latest   atomic.Pointer[atlas]
	changing sync.Mutex // writers take turns, and readers never wait

	timeout time.Duration // of one request
	memory  int64         // for one search
	turns   chan struct{} // holds a token for each search that is running
}

func newHandler(a *atlas, timeout time.Duration, memory int64) http.Handler {
	// Each search has one thread. More of them than there are threads would only take memory.
	s := &service{timeout: timeout, memory: memory, turns: make(chan struct{}, runtime.GOMAXPROCS(0))}
	s.latest.Store(a)
	mux := http.NewServeMux()
	mux.Handle("GET /route", s.answer((*atlas).route))
	mux.Handle("GET /within", s.answer((*atlas).within))
	mux.HandleFunc("PUT /road", s.putRoad)
	return mux
}

// putRoad builds a road, changes its length, or closes it with the length inf.
func (s *service) putRoad(w http.ResponseWriter, r *http.Request) {
	from, to := r.FormValue("from"), r.FormValue("to")
	length, err := strconv.ParseFloat(r.FormValue("length"), 64)
	if isLength := err == nil && length >= 0; !isLength || from == "" || to == "" {
		http.Error(w, "a road needs from, to, and a length that is not negative", http.StatusBadRequest)
		return
	}
	s.changing.Lock()
	defer s.changing.Unlock()
	next, err := s.latest.Load().withRoad(from, to, length)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	s.latest.Store(next)
	w.WriteHeader(http.StatusNoContent)
}

// A search finds places and their distances, given a start and the rest of a query.
type search func(a *atlas, ctx context.Context, from int64, query url.Values) ([]int64, []float64, error)

func (a *atlas) route(ctx context.Context, from int64, query url.Values) ([]int64, []float64, error) {
	to, err := a.names.Vertex(ctx, query.Get("to"))
	if err != nil {
		return nil, nil, fmt.Errorf("to: %w", err)
	}
	return routes.Shortest(ctx, a.roads, from, to)
}

func (a *atlas) within(ctx context.Context, from int64, query url.Values) ([]int64, []float64, error) {
	limit, err := strconv.ParseFloat(query.Get("limit"), 64)
	if err != nil || !(limit >= 0) {
		return nil, nil, fmt.Errorf("limit: %w: %q is not a distance", rtlib.ErrArgument, query.Get("limit"))
	}
	return routes.Within(ctx, a.roads, from, limit)
}

// A stop is one element of an answer.
type stop struct {
	Place    string  `json:"place"`
	Distance float64 `json:"distance"`
}

func (s *service) answer(find search) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		// When the time is up or the client has gone, the context ends, and the search with it.
		ctx, cancel := context.WithTimeout(r.Context(), s.timeout)
		defer cancel()
		switch stops, err := s.run(ctx, find, r.URL.Query()); {
		case errors.Is(err, rtlib.ErrArgument):
			http.Error(w, err.Error(), http.StatusBadRequest)
		case errors.Is(err, rtlib.ErrMemory):
			http.Error(w, "there is not enough memory", http.StatusServiceUnavailable)
		case err != nil && ctx.Err() != nil:
			http.Error(w, "the search took too long", http.StatusGatewayTimeout)
		case err != nil:
			http.Error(w, err.Error(), http.StatusInternalServerError)
		case len(stops) == 0:
			http.Error(w, "there is no such route", http.StatusNotFound)
		default:
			w.Header().Set("Content-Type", "application/json")
			json.NewEncoder(w).Encode(stops)
		}
	}
}

func (s *service) run(ctx context.Context, find search, query url.Values) ([]stop, error) {
	select {
	case s.turns <- struct{}{}:
		defer func() { <-s.turns }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	ctx = rtlib.WithMemory(rtlib.WithThreads(ctx, 1), s.memory)
	a := s.latest.Load()
	from, err := a.names.Vertex(ctx, query.Get("from"))
	if err != nil {
		return nil, fmt.Errorf("from: %w", err)
	}
	places, distances, err := find(a, ctx, from, query)
	if err != nil {
		return nil, err
	}
	stops := make([]stop, len(places))
	for k, place := range places {
		stops[k].Distance = distances[k]
		if stops[k].Place, err = a.names.Label(place); err != nil {
			return nil, err
		}
	}
	return stops, nil
}
