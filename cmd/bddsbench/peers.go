//go:build unix

package main

import (
	"embed"
	"errors"
	"fmt"
	"regexp"
)

//go:embed plain/*.bdds
var plainScripts embed.FS

// plain times the kernel with no proof. BuDDy must come to the same result.
func (b *bench) plain() {
	header("job", "bdds s", "MB", "BuDDy s", "MB", "speed ×")
	for _, job := range []struct {
		name string
		n    int
	}{{"queens", 10}, {"queens", 11}, {"multiplier", 11}, {"multiplier", 12}} {
		text, err := plainScripts.ReadFile("plain/" + job.name + ".bdds")
		b.must(err)
		ours, peer := b.ours("result ", "run", b.save("plain.bdds", string(text)), "-D", fmt.Sprint("n=", job.n)), result{}
		if b.buddy != "" {
			peer = b.measure(regexp.MustCompile(`result \d+\n`).FindString(ours.Output), b.buddy, job.name, fmt.Sprint(job.n))
		}
		row(fmt.Sprint(job.name, "-", job.n), seconds(ours), megabytes(ours), seconds(peer), megabytes(peer), ratio(peer.Seconds, ours.Seconds))
	}
}

// versions runs the same jobs with this bdds and with another.
func (b *bench) versions() {
	if b.other == "" {
		b.must(errors.New("the table versions needs -other"))
	}
	other := *b
	other.bdds = b.other
	header("job", "s", "clauses", "MB", "other s", "clauses", "MB", "time ×", "clauses ×")
	compare := func(name string, run func(*bench) result) {
		ours, peer := run(b), run(&other)
		row(name, seconds(ours), millions(ours), megabytes(ours), seconds(peer), millions(peer), megabytes(peer),
			ratio(ours.Seconds, peer.Seconds), ratio(ours.clauses, peer.clauses))
	}
	for _, in := range fourFamilies() {
		files := b.files(in)
		compare(in.name+", to a file", func(b *bench) result { return b.solve(files, "-o", b.proof()) })
		compare(in.name+", --check", func(b *bench) result { return b.solve(files, "--check") })
		files = []string{b.cnf(in.shuffled()), "--check"}
		compare(in.name+", shuffled, no guidance", func(b *bench) result { return b.solve(files) })
	}
	compare("start-up: chess.bdds, n = 2", func(b *bench) result { return b.script("chess", 2) })
}
