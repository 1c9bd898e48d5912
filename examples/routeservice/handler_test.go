package main

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

func TestQueries(t *testing.T) {
	a, err := readAtlas(t.Context(), "roads.csv", bytes.NewReader(sampleRoads))
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(newHandler(a, time.Minute, 1<<20))
	t.Cleanup(server.Close)
	for _, c := range []struct {
		query  string
		status int
		body   string
	}{
		{"route?from=Ashford&to=Eastgate", http.StatusOK, `[{"place":"Ashford","distance":0},{"place":"Coldwell","distance":9},` +
			`{"place":"Fernham","distance":12.5},{"place":"Eastgate","distance":22.5}]`},
		{"route?from=Holm&to=Holm", http.StatusOK, `[{"place":"Holm","distance":0}]`},
		{"route?from=Ashford&to=Gull+Island", http.StatusNotFound, "there is no such route"},
		{"route?from=Ashford&to=Eastgat", http.StatusBadRequest, `to: no vertex is called "Eastgat"`},
		{"within?from=Fernham&limit=8", http.StatusOK, `[{"place":"Fernham","distance":0},{"place":"Coldwell","distance":3.5},` +
			`{"place":"Birchley","distance":7.5}]`},
		{"within?from=Holm&limit=inf", http.StatusOK, `[{"place":"Holm","distance":0},{"place":"Gull Island","distance":2}]`},
		{"within?from=Holm&limit=far", http.StatusBadRequest, `limit: bad argument: "far" is not a distance`},
		{"within?limit=1", http.StatusBadRequest, `from: no vertex is called ""`},
	} {
		t.Run(c.query, func(t *testing.T) {
			t.Parallel()
			response, err := server.Client().Get(server.URL + "/" + c.query)
			if err != nil {
				t.Fatal(err)
			}
			defer response.Body.Close()
			body, err := io.ReadAll(response.Body)
			if got := strings.TrimSpace(string(body)); err != nil || response.StatusCode != c.status || got != c.body {
				t.Errorf("got %d %s (%v)\nwant %d %s", response.StatusCode, got, err, c.status, c.body)
			}
		})
	}
}

func TestRoadsChange(t *testing.T) {
	a, err := readAtlas(t.Context(), "roads.csv", bytes.NewReader(sampleRoads))
	if err != nil {
		t.Fatal(err)
	}
	handler := newHandler(a, time.Minute, 1<<20)
	for _, step := range []struct {
		method, query string
		status        int
		body          string
	}{
		{"PUT", "road?from=Holm&to=Avonmouth&length=1", http.StatusNoContent, ""},
		{"PUT", "road?from=Avonmouth&to=Ashford&length=0", http.StatusNoContent, ""},
		{"GET", "route?from=Ashford&to=Holm", http.StatusOK, `[{"place":"Ashford","distance":0},{"place":"Avonmouth","distance":0},{"place":"Holm","distance":1}]`},
		{"PUT", "road?from=Holm&to=Avonmouth&length=inf", http.StatusNoContent, ""},
		{"GET", "route?from=Ashford&to=Holm", http.StatusNotFound, "there is no such route"},
		{"PUT", "road?from=Holm&to=Ashford&length=-1", http.StatusBadRequest, "a road needs from, to, and a length that is not negative"},
	} {
		response := httptest.NewRecorder()
		handler.ServeHTTP(response, httptest.NewRequest(step.method, "/"+step.query, nil))
		if got := strings.TrimSpace(response.Body.String()); response.Code != step.status || got != step.body {
			t.Errorf("%s: got %d %s, want %d %s", step.query, response.Code, got, step.status, step.body)
		}
	}
}

func TestBadRoadsAreRefused(t *testing.T) {
	for _, text := range []string{"a,b,-1", "a,b,nan", "a,b,long", "a,b"} {
		if _, err := readAtlas(t.Context(), "roads.csv", strings.NewReader(text)); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestLimitsHaveTheirOwnStatus(t *testing.T) {
	_, csv := newGrid(60)
	a, err := readAtlas(t.Context(), "grid.csv", strings.NewReader(csv))
	if err != nil {
		t.Fatal(err)
	}
	for status, handler := range map[int]http.Handler{
		http.StatusGatewayTimeout:     newHandler(a, 0, 1<<30),
		http.StatusServiceUnavailable: newHandler(a, time.Minute, 1<<10),
	} {
		response := httptest.NewRecorder()
		handler.ServeHTTP(response, httptest.NewRequest(http.MethodGet, "/route?from=x0y0&to=x9y9", nil))
		if response.Code != status {
			t.Errorf("got %d %s, want %d", response.Code, response.Body, status)
		}
	}
}
