// Routeservice answers route queries over HTTP, with a package that bl2go
// generates from routes/routes.bl.
//
//	go run . &
//	curl 'http://127.0.0.1:8080/route?from=Ashford&to=Eastgate'
//	curl 'http://127.0.0.1:8080/within?from=Ashford&limit=10'
package main

import (
	_ "embed"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"time"
)

//go:embed roads.csv
var sampleRoads []byte

func main() {
	port := flag.Int("port", 8080, "the port to listen on, or 0 for any free one")
	file := flag.String("roads", "", "a CSV `file` with two places and a length on each line (default: a small sample)")
	flag.Parse()
	log.SetFlags(0)
	log.Fatal(serve(*port, *file))
}

func serve(port int, file string) (err error) {
	text := sampleRoads
	if file != "" {
		if text, err = os.ReadFile(file); err != nil {
			return err
		}
	}
	a, err := parseAtlas(text)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		return err
	}
	log.Printf("listening on http://%s", listener.Addr())
	// When the time is up or the client has gone, the request's context ends, and the search with it.
	handler := http.TimeoutHandler(a.handler(), 10*time.Second, "the search took too long\n")
	return (&http.Server{Handler: handler, ReadHeaderTimeout: 10 * time.Second}).Serve(listener)
}
