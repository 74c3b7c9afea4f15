//go:build unix

package main

import (
	"embed"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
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

// besideCaDiCaL has both solve an instance within a limit. Only bdds checks its proof.
func (b *bench) besideCaDiCaL(in instance, limit string) (ours, peer result) {
	cnf := b.cnf(in)
	ours = b.ours("s ", "solve", cnf, "--check", "--timeout", limit)
	if b.cadical != "" {
		peer = b.measure("", b.cadical, "-q", "-n", "-t", limit, cnf)
	}
	return ours, peer
}

func (b *bench) cdcl() {
	const limit = "5"
	verdict := func(r result) string {
		if r.Seconds == 0 || strings.Contains(r.Output, "SATISFIABLE") {
			return seconds(r)
		}
		return "no answer in " + limit
	}
	header("formula", "winner", "bdds s", "MB", "cadical s", "MB")
	for _, in := range []instance{
		chess(12).shuffled(), chess(50).shuffled(), direct(9).shuffled(), direct(20).shuffled(), pigeon(50).shuffled(),
		parity(30).shuffled(), parity(1000).shuffled(), urquhart(5).shuffled(),
		randomSAT(100, 500, 1), randomSAT(200, 1000, 1), randomSAT(250, 1065, 3), randomSAT(2000, 7000, 1), randomSAT(400_000, 1_000_000, 1),
		waerden(3, 10, 97), waerden(4, 6, 73),
	} {
		ours, peer := b.besideCaDiCaL(in, limit)
		winner := absent
		if before, _, won := strings.Cut(ours.Output, " wins the race"); won {
			winner = before[strings.LastIndexByte(before, ' ')+1:]
		}
		row(in.name, winner, verdict(ours), megabytes(ours), verdict(peer), megabytes(peer))
	}
}

// givenFiles times bdds on all cores and on one. A run that meets the limit counts with that time.
func (b *bench) givenFiles() {
	const limit = "20"
	paths, err := filepath.Glob(b.pattern)
	b.must(err)
	header("formula", "bdds s", "on one core", "MB", "kissat s", "MB")
	var sums [3]result
	for _, path := range paths {
		solve := []string{b.bdds, "solve", path, "--check", "-q", "--timeout", limit}
		runs := [3]result{b.measure("s ", solve...), b.measure("s ", append([]string{"env", "GOMAXPROCS=1"}, solve...)...)}
		if b.kissat != "" {
			runs[2] = b.measure("", b.kissat, "-n", "--time="+limit, path)
		}
		for i, r := range runs {
			sums[i].Seconds += r.Seconds
		}
		row(filepath.Base(path), seconds(runs[0]), seconds(runs[1]), megabytes(runs[0]), seconds(runs[2]), megabytes(runs[2]))
	}
	row("in sum", seconds(sums[0]), seconds(sums[1]), "", seconds(sums[2]), "")
}

// random adds up several formulas of each size, as luck decides a satisfiable one.
func (b *bench) random() {
	const seeds = 6
	header("variables", "formulas", "refuted", "bdds s", "cadical s", "time ×", "worst refutation ×")
	for _, vars := range []int{200, 225, 250} {
		var total, peerTotal result
		refuted, worst := 0, 0.0
		for seed := range uint64(seeds) {
			ours, peer := b.besideCaDiCaL(randomSAT(vars, vars*426/100, seed+1), "60")
			total.Seconds, peerTotal.Seconds = total.Seconds+ours.Seconds, peerTotal.Seconds+peer.Seconds
			if strings.Contains(ours.Output, unsat) {
				if refuted++; peer.Seconds > 0 {
					worst = max(worst, ours.Seconds/peer.Seconds)
				}
			}
		}
		row(fmt.Sprint(vars), fmt.Sprint(seeds), fmt.Sprint(refuted), seconds(total), seconds(peerTotal),
			ratio(total.Seconds, peerTotal.Seconds), ratio(worst, 1))
	}
}
