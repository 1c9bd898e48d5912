package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib"

	"example.com/routeservice/routes"
)

// A stop is one element of an answer.
type stop struct {
	Place    string  `json:"place"`
	Distance float64 `json:"distance"`
}

type (
	// A search is one of the generated functions.
	search func(ctx context.Context, roads, from, argument *rtlib.Matrix) (*rtlib.Matrix, error)
	// A parser turns a query parameter into an argument of a search.
	parser func(text string) (*rtlib.Matrix, error)
)

func (a *atlas) handler() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /route", a.answer(routes.Shortest, "to", a.parsePlace))
	mux.Handle("GET /within", a.answer(routes.Within, "limit", parseDistance))
	return mux
}

// answer serves a search, whose last argument comes from the named parameter.
func (a *atlas) answer(find search, parameter string, parse parser) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		from, err := a.parsePlace(r.FormValue("from"))
		if err != nil {
			http.Error(w, "from: "+err.Error(), http.StatusBadRequest)
			return
		}
		argument, err := parse(r.FormValue(parameter))
		if err != nil {
			http.Error(w, parameter+": "+err.Error(), http.StatusBadRequest)
			return
		}
		found, err := find(r.Context(), a.roads, from, argument)
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		count, _ := found.Dims()
		if count == 0 {
			http.Error(w, "there is no such route", http.StatusNotFound)
			return
		}
		stops := make([]stop, count)
		for i := range stops {
			stops[i] = stop{Place: a.names[int(found.At(i, 0))], Distance: found.At(i, 1)}
		}
		w.Header().Set("Content-Type", "application/json")
		json.NewEncoder(w).Encode(stops)
	}
}

func (a *atlas) parsePlace(name string) (*rtlib.Matrix, error) {
	number, known := a.numbers[name]
	if !known {
		return nil, fmt.Errorf("there is no place called %q", name)
	}
	return rtlib.Scalar(number), nil
}

func parseDistance(text string) (*rtlib.Matrix, error) {
	distance, err := strconv.ParseFloat(text, 64)
	if err != nil || !(distance >= 0) {
		return nil, fmt.Errorf("%q is not a distance", text)
	}
	return rtlib.Scalar(distance), nil
}
