//go:build unix

package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
)

// machines runs `bdds verify --check` and two engines of ABC on a folder of circuits. It gives processor time, since bdds uses two cores.
func (b *bench) machines() {
	const limit, peerLimit = "20", "3"
	paths, err := filepath.Glob(filepath.Join(b.circuits, "*.aig"))
	if b.must(err); b.abc == "" || len(paths) == 0 {
		b.must(errors.New("the table machines needs -abc, and -circuits with a folder of .aig files"))
	}
	header("circuit", "answer", "decided by", "bdds s", "reach s", "pdr s")
	var ourSum, wallSum, peerSum float64
	for _, path := range paths {
		ours := b.ours("\ns ", "verify", path, "--check", "--timeout", limit)
		_, verdict, _ := strings.Cut(ours.Output, "\ns ")
		_, engine, _ := strings.Cut(ours.Output, "decided by ")
		engine, _, _ = strings.Cut(engine, ",")
		verdict, best := strings.ToLower(strings.TrimSpace(verdict)), math.Inf(1)
		cells := []string{strings.TrimSuffix(filepath.Base(path), ".aig"), verdict, engine, fmt.Sprintf("%.2f", ours.Processor)}
		for _, command := range []string{"reach -B 10000000 -F 1000000", "pdr"} {
			peer := b.measure("", "sh", "-c", `ulimit -t `+peerLimit+`; exec "$@"`, "sh", b.abc, "-q", fmt.Sprintf("read %q; fold; %s", path, command))
			switch safe, unsafe := strings.Contains(peer.Output, "proved"), strings.Contains(peer.Output, "asserted"); {
			case safe && verdict == "unsafe" || unsafe && verdict == "safe":
				b.must(fmt.Errorf("ABC does not find %s %s:\n%s", path, verdict, peer.Output))
			case safe || unsafe:
				cells, best = append(cells, fmt.Sprintf("%.2f", peer.Processor)), min(best, peer.Processor)
			default:
				cells = append(cells, "over "+peerLimit)
			}
		}
		if row(cells...); !math.IsInf(best, 1) {
			ourSum, wallSum, peerSum = ourSum+ours.Processor, wallSum+ours.Seconds, peerSum+best
		}
	}
	fmt.Printf("\nWhere ABC has an answer, its better engine takes %.1f s in sum, and bdds %.1f s (%.1f s on the wall clock).\n", peerSum, ourSum, wallSum)
}
