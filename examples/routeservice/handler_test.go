package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestQueries(t *testing.T) {
	a, err := parseAtlas(sampleRoads)
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(a.handler())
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
		{"route?from=Ashford&to=Atlantis", http.StatusBadRequest, `to: there is no place called "Atlantis"`},
		{"within?from=Fernham&limit=8", http.StatusOK, `[{"place":"Fernham","distance":0},{"place":"Coldwell","distance":3.5},` +
			`{"place":"Birchley","distance":7.5}]`},
		{"within?from=Holm&limit=inf", http.StatusOK, `[{"place":"Holm","distance":0},{"place":"Gull Island","distance":2}]`},
		{"within?from=Holm&limit=far", http.StatusBadRequest, `limit: "far" is not a distance`},
		{"within?limit=1", http.StatusBadRequest, `from: there is no place called ""`},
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

func TestBadRoadsAreRefused(t *testing.T) {
	for _, text := range []string{"a,b,0", "a,b,-1", "a,b,nan", "a,b,long", "a,b"} {
		if _, err := parseAtlas([]byte(text)); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
