// A MongoDB server for tests: FerretDB on a free loopback port, with its data in the given folder.
// It prints its URL, and ends when its standard input closes, so that it never outlives a test.
// FerretDB's library, unlike its command, has no telemetry reporter.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"log/slog"
	"os"
	"path/filepath"

	"github.com/FerretDB/FerretDB/ferretdb"
)

func main() {
	server, err := ferretdb.New(&ferretdb.Config{
		Listener:  ferretdb.ListenerConfig{TCP: "127.0.0.1:0"},
		Logger:    slog.New(slog.DiscardHandler),
		Handler:   "sqlite",
		SQLiteURL: "file:" + filepath.ToSlash(os.Args[1]) + "/?_pragma=synchronous(off)",
	})
	if err != nil {
		log.Fatal(err)
	}
	go func() {
		io.Copy(io.Discard, os.Stdin)
		os.Exit(0)
	}()
	fmt.Println(server.MongoDBURI())
	log.Fatal(server.Run(context.Background()))
}
