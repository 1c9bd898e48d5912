// Routeservice answers route queries over HTTP, with a package that bl2go
// generates from routes/routes.bl.
//
//	go run . &
//	curl 'http://127.0.0.1:8080/route?from=Ashford&to=Eastgate'
//	curl 'http://127.0.0.1:8080/within?from=Ashford&limit=10'
//	curl -X PUT 'http://127.0.0.1:8080/road?from=Holm&to=Ashford&length=30'
package main

import (
	"bytes"
	"cmp"
	"context"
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
	timeout := flag.Duration("timeout", 10*time.Second, "how long a request may take")
	memory := flag.Int64("memory", 256, "the `MiB` that one search may hold; GOMEMLIMIT bounds the whole process")
	flag.Parse()
	log.SetFlags(0)
	log.Fatal(serve(*port, *file, *timeout, *memory<<20))
}

func serve(port int, file string, timeout time.Duration, memory int64) (err error) {
	text := sampleRoads
	if file != "" {
		if text, err = os.ReadFile(file); err != nil {
			return err
		}
	}
	ctx := context.Background()
	a, err := readAtlas(ctx, cmp.Or(file, "roads.csv"), bytes.NewReader(text))
	if err != nil {
		return err
	}
	if err := a.roads.Prepare(ctx); err != nil {
		return err
	}
	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		return err
	}
	log.Printf("listening on http://%s", listener.Addr())
	handler := newHandler(a, timeout, memory)
	return (&http.Server{Handler: handler, ReadHeaderTimeout: 10 * time.Second}).Serve(listener)
}
