package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"embed"
	"encoding/binary"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

//go:embed site
var sources embed.FS

// A site is the content of its files, by name.
type site map[string][]byte

// build compiles the interpreter, and puts it with the page and with the toolchain's own loader.
func build() (site, error) {
	s := site{}
	entries, _ := sources.ReadDir("site") // an embedded folder is always there
	for _, entry := range entries {
		s[entry.Name()], _ = sources.ReadFile("site/" + entry.Name())
	}
	root, err := runGo("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	if s["wasm_exec.js"], err = os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js")); err != nil {
		return nil, err
	}
	program, err := compile()
	if err != nil {
		return nil, err
	}
	if program, err = joinData(program); err != nil {
		return nil, err
	}
	// Many hosts send WebAssembly uncompressed, so the page unpacks it. A name in .gz would make some hosts do that first.
	var packed bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	_, _ = packer.Write(program) // a buffer takes all
	_ = packer.Close()
	s["bdds.bin"] = packed.Bytes()
	return s, nil
}

// inlining is turned off where little time is spent, which makes the download smaller. A later flag overrides an earlier one.
var inlining = []string{
	"-gcflags=github.com/...=-l", "-gcflags=golang.org/...=-l", "-gcflags=regexp/...=-l", "-gcflags=encoding/json=-l",
	"-gcflags=bdds/cmd/...=-l", "-gcflags=bdds/internal/...=-l", "-gcflags=bdds/lang/...=-l",
	"-gcflags=bdds/lang/internal/interp=", "-gcflags=bdds/lang/internal/value=",
}

func compile() ([]byte, error) {
	scratch, err := os.MkdirTemp("", "bddsweb-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	program := filepath.Join(scratch, "bdds.wasm")
	args := slices.Concat([]string{"build", "-trimpath", "-ldflags=-s", "-o", program}, inlining, []string{"bdds/cmd/bddsweb/internal/wasm"})
	if _, err := runGo(args...); err != nil {
		return nil, fmt.Errorf("cannot compile the interpreter, whose source must be in or above the working folder: %w", err)
	}
	return os.ReadFile(program)
}

// joinData rewrites a WebAssembly module so that one segment holds all its data. Go's linker cuts the data into
// 100,000 segments, to leave out runs of zeros, and their addresses compress much worse than the zeros do.
func joinData(module []byte) ([]byte, error) {
	const header, dataSection = 8, 11
	const constant, end = 0x41, 0x0b // the instructions around a segment's address
	at := header
	number := func() int { // an address is signed, but none is negative
		n, size := binary.Uvarint(module[at:])
		at += size
		return int(n)
	}
	for at < len(module) && module[at] != dataSection {
		at++
		size := number()
		at += size
	}
	if at >= len(module) {
		return nil, errors.New("the compiled interpreter has no data")
	}
	before := module[:at+1]
	at++
	number() // the section's size
	var memory []byte
	for range number() {
		if module[at] != 0 || module[at+1] != constant {
			return nil, errors.New("the compiled interpreter has a segment of an unknown kind")
		}
		at += 2
		address := number()
		at++
		size := number()
		memory = append(memory, make([]byte, max(0, address+size-len(memory)))...)
		at += copy(memory[address:], module[at:at+size])
	}
	section := append(binary.AppendUvarint([]byte{1, 0, constant, 0, end}, uint64(len(memory))), memory...)
	return slices.Concat(before, binary.AppendUvarint(nil, uint64(len(section))), section, module[at:]), nil
}

// runGo runs the go command for WebAssembly, and returns what it prints.
func runGo(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	out, err := cmd.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("go %s: %s", args[0], bytes.TrimSpace(failed.Stderr))
	}
	return strings.TrimSpace(string(out)), err
}

// write saves the site, over an earlier one but over no other page.
func (s site) write(folder string) error {
	_, noPage := os.Stat(filepath.Join(folder, "index.html"))
	if _, noSite := os.Stat(filepath.Join(folder, "bdds.bin")); noPage == nil && noSite != nil {
		return fmt.Errorf("%s has an index.html that is not the playground's: name another folder", folder)
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for name, content := range s {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (s site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	if content, ok := s[name]; ok {
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
	} else {
		http.NotFound(w, r)
	}
}
