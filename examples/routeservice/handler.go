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
	"time"

	"github.com/blastoff-lang/bl2go/rtlib"

	"example.com/routeservice/routes"
)

// A service answers queries about an atlas.
type service struct {
	*atlas
	timeout time.Duration // of one request
	memory  int64         // for one search
	turns   chan struct{} // holds a token for each search that is running
}

func newHandler(a *atlas, timeout time.Duration, memory int64) http.Handler {
	// Each search has one thread. More of them than there are threads would only take memory.
	s := &service{a, timeout, memory, make(chan struct{}, runtime.GOMAXPROCS(0))}
	mux := http.NewServeMux()
	mux.Handle("GET /route", s.answer(s.route))
	mux.Handle("GET /within", s.answer(s.within))
	return mux
}

// A search finds places and their distances, given a start and the rest of a query.
type search func(ctx context.Context, from int64, query url.Values) ([]int64, []float64, error)

func (s *service) route(ctx context.Context, from int64, query url.Values) ([]int64, []float64, error) {
	to, err := s.names.Vertex(ctx, query.Get("to"))
	if err != nil {
		return nil, nil, fmt.Errorf("to: %w", err)
	}
	return routes.Shortest(ctx, s.roads, from, to)
}

func (s *service) within(ctx context.Context, from int64, query url.Values) ([]int64, []float64, error) {
	limit, err := strconv.ParseFloat(query.Get("limit"), 64)
	if err != nil || !(limit >= 0) {
		return nil, nil, fmt.Errorf("limit: %w: %q is not a distance", rtlib.ErrArgument, query.Get("limit"))
	}
	return routes.Within(ctx, s.roads, from, limit)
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
	from, err := s.names.Vertex(ctx, query.Get("from"))
	if err != nil {
		return nil, fmt.Errorf("from: %w", err)
	}
	places, distances, err := find(ctx, from, query)
	if err != nil {
		return nil, err
	}
	stops := make([]stop, len(places))
	for k, place := range places {
		stops[k].Distance = distances[k]
		if stops[k].Place, err = s.names.Label(place); err != nil {
			return nil, err
		}
	}
	return stops, nil
}
