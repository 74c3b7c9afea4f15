// Command bddsweb builds the playground, a static site in which the interpreter
// runs as WebAssembly. With -o it writes the site to a folder, and otherwise it
// serves it on loopback. It needs the Go toolchain, and must run inside the module.
package main

import (
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"strconv"
	"time"
)

func main() {
	folder := flag.String("o", "", "write the site to this `folder`, and do not serve it")
	port := flag.Int("port", 0, "the port to serve on (default 8037, or a free one)")
	flag.Parse()
	if flag.NArg() > 0 {
		fmt.Fprintln(os.Stderr, "usage: bddsweb [-o FOLDER | -port N]")
		os.Exit(2)
	}
	if err := run(*folder, *port); err != nil {
		fmt.Fprintln(os.Stderr, "bddsweb:", err)
		os.Exit(1)
	}
}

func run(folder string, port int) error {
	site, err := build()
	if err != nil {
		return err
	}
	if folder != "" {
		return site.write(folder)
	}
	listener, err := listen(port)
	if err != nil {
		return err
	}
	fmt.Printf("The playground is at http://%s/ (Ctrl-C ends it)\n", listener.Addr())
	server := http.Server{Handler: site, ReadHeaderTimeout: time.Minute}
	return server.Serve(listener)
}

// listen prefers one port, since a browser keeps the lessons' progress for each port apart.
func listen(port int) (net.Listener, error) {
	const usual = 8037
	at := func(port int) (net.Listener, error) { return net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(port)) }
	if port == 0 {
		if listener, err := at(usual); err == nil {
			return listener, nil
		}
	}
	return at(port)
}
