//go:build unix

package main

import (
	"fmt"
	"os"
	"strings"

	"bdds/lang"
	"bdds/proofout/families"
)

func (b *bench) families() { b.beside(fourFamilies(), b.files) }

func (b *bench) shapes() {
	b.beside([]instance{
		oblong(60, 200), oblong(140, 50), pigeon(60),
		seeded("parity", 1000, 2, families.Parity), seeded("parity", 1400, 3, families.Parity),
		seeded("urquhart", 16, 2, families.Urquhart),
		seeded("cubic Tseitin", 2000, 1, families.TseitinCubic), seeded("cubic Tseitin", 2400, 2, families.TseitinCubic),
	}, b.files)
}

func (b *bench) gauss() {
	b.beside([]instance{parity(5000).withGauss(), urquhart(20).withGauss()}, func(in instance) []string {
		return []string{b.cnf(in), "--mode", "gauss"}
	})
}

// beside runs tbsat on each instance's own files, and bdds on what ourFiles gives.
func (b *bench) beside(instances []instance, ourFiles func(instance) []string) {
	header("instance", "bdds s", "clauses", "MB", "tbsat s", "clauses", "speed ×", "clauses ×")
	for _, in := range instances {
		ours, peer := b.solve(ourFiles(in), "-o", b.proof()), b.peer(b.files(in))
		row(in.name, seconds(ours), millions(ours), megabytes(ours), seconds(peer), millions(peer),
			ratio(peer.Seconds, ours.Seconds), ratio(ours.clauses, peer.clauses))
	}
}

func (b *bench) writing() {
	header("instance", "proof MB", "to a file s", "plain writes s", "×", "to /dev/null s", "--check s", "×")
	for _, in := range fourFamilies() {
		files := b.files(in)
		toFile := b.solve(files, "-o", b.proof())
		plain, toNull, checked := b.plainWrite(), b.solve(files, "-o", os.DevNull), b.solve(files, "--check")
		row(in.name, megabytes(plain), seconds(toFile), seconds(plain), ratio(toFile.Seconds, plain.Seconds),
			seconds(toNull), seconds(checked), ratio(checked.Seconds, toNull.Seconds))
	}
}

func (b *bench) script(name string, n int, flags ...string) result {
	return b.ours(unsat, append([]string{"run", name, "-D", fmt.Sprint("n=", n)}, flags...)...)
}

func (b *bench) scripts() {
	header("instance", "script s", "clauses", "classic files s", "clauses", "time ×")
	for _, c := range []struct {
		name    string
		n       int
		classic func(int) instance
	}{{"chess", 100, chess}, {"pigeon", 50, pigeon}, {"pigeon", 100, pigeon}} {
		in := c.classic(c.n)
		script, classic := b.script(c.name, c.n, "--proof", os.DevNull), b.solve(b.files(in), "-o", os.DevNull)
		row(in.name, seconds(script), millions(script), seconds(classic), millions(classic), ratio(script.Seconds, classic.Seconds))
	}
}

// check proves an instance, and times bdds check on the proof.
func (b *bench) check(in instance) result {
	proof := b.solve(b.files(in), "-o", b.proof())
	r := b.measure("s VERIFIED UNSAT", b.bdds, "check", b.cnf(in), b.proof())
	r.clauses = proof.clauses
	return r
}

func (b *bench) checker() {
	header("proof", "bdds check s", "MB", "lrat-check s", "speed ×")
	for _, in := range fourFamilies() {
		ours, peer := b.check(in), result{}
		if b.lratCheck != "" {
			peer = b.measure("c VERIFIED", b.lratCheck, b.cnf(in), b.proof())
		}
		row(in.name, seconds(ours), megabytes(ours), seconds(peer), ratio(peer.Seconds, ours.Seconds))
	}
}

func (b *bench) growth() {
	times := lang.Chart{Title: "Time to prove and check", XLabel: "n", YLabel: "seconds"}
	sizes := lang.Chart{Title: "Proof size", XLabel: "n", YLabel: "clauses"}
	header("script", "n", "--check s", "clauses")
	for _, c := range []struct {
		name string
		ns   []int
	}{
		{"chess", []int{16, 32, 64, 128, 256}}, {"pigeon", []int{12, 25, 50, 100, 200}},
		{"parity", []int{125, 250, 500, 1000, 2000, 4000}}, {"urquhart", []int{4, 8, 16, 32}},
	} {
		time, size := lang.Series{Name: c.name}, lang.Series{Name: c.name}
		for _, n := range c.ns {
			r := b.script(c.name, n, "--check")
			row(c.name, fmt.Sprint(n), seconds(r), millions(r))
			time.X, time.Y = append(time.X, float64(n)), append(time.Y, r.Seconds)
			size.X, size.Y = time.X, append(size.Y, r.clauses)
		}
		times.Series, sizes.Series = append(times.Series, time), append(sizes.Series, size)
	}
	if b.plot != "" {
		b.must(os.WriteFile(b.plot, []byte(lang.LogLogSVG(times, sizes)), 0o644))
	}
}

func (b *bench) unguided() {
	header("instance, with --check", "solve s", "clauses", "by hand", "s", "time ×")
	for _, c := range []struct {
		in   instance
		mode string
	}{
		{chess(200), "gauss"}, {oblong(40, 400), "scan"}, {pigeon(75), "scan"},
		{direct(30), "scan"}, {parity(100_000), "gauss"}, {urquhart(20), "gauss"},
	} {
		in := c.in.shuffled()
		files := []string{b.cnf(in), "--check"}
		auto, named := b.solve(files), b.solve(files, "--mode", c.mode)
		row(in.name, seconds(auto), millions(auto), c.mode, seconds(named), ratio(auto.Seconds, named.Seconds))
	}
}

func (b *bench) input() {
	header("job", "size", "s", "MB", "ten times that: s", "MB")
	for _, c := range []struct {
		job, size string
		run       func(scale int) result
	}{
		{"reading DIMACS", "500,000 clauses", func(scale int) result {
			cnf := b.cnf(instance{formula: families.RandomSAT(100_000*scale, 500_000*scale, 1)})
			return b.ours("", "run", b.save("load.bdds", `load "`+cnf+`"`))
		}},
		{"parsing and running a script", "20,000 lines", func(scale int) result {
			return b.ours("", "run", b.save("long.bdds", "var x[1..3]\n"+strings.Repeat("clause x[1] -x[2] x[3]\n", 20_000*scale)))
		}},
		{"checking a proof", "board 40×100", func(scale int) result { return b.check(oblong(40, 100*scale)) }},
	} {
		usual, large := c.run(1), c.run(10)
		row(c.job, c.size, seconds(usual), megabytes(usual), seconds(large), megabytes(large))
	}
}

func (b *bench) records() {
	header("instance", "--check s", "clauses", "MB")
	show := func(name string, r result) { row(name, seconds(r), millions(r), megabytes(r)) }
	for _, in := range []instance{chess(340), pigeon(210), parity(9750), urquhart(38)} {
		show(in.name, b.solve(b.files(in), "--check"))
	}
	show("chess.bdds, n = 600", b.script("chess", 600, "--check"))
	show("pigeon.bdds, n = 400", b.script("pigeon", 400, "--check"))
}

// billions has over 2^31 clauses.
func (b *bench) billions() {
	header("instance", "--check s", "clauses", "MB")
	r := b.script("pigeon", 1000, "--check")
	row("pigeon.bdds, n = 1,000", seconds(r), millions(r), megabytes(r))
}

func (b *bench) counting() {
	const limit = "10"
	tilings := func(n int) instance {
		return instance{name: fmt.Sprintf("domino tilings %d×%d", n, n), formula: families.Board{Rows: n, Columns: n}.Formula()}
	}
	header("formula", "count", "alone s", "--check s", "certificate's clauses")
	for _, in := range []instance{
		independentSets(12, 12), independentSets(12, 12).shuffled(), independentSets(200, 8).shuffled(),
		tilings(8).shuffled(), tilings(12).shuffled(), chess(30).shuffled(), randomSAT(30, 90, 1), randomSAT(80, 240, 1),
	} {
		cnf := b.cnf(in)
		alone := b.ours("s ", "count", cnf, "--timeout", limit)
		_, count, answered := strings.Cut(alone.Output, "c s exact arb int ")
		if !answered {
			row(in.name, "", "no answer in "+limit, "", "")
			continue
		}
		if count = strings.TrimSpace(count); len(count) > 12 {
			count = fmt.Sprint(len(count), " digits")
		}
		checked := b.ours("c verified", "count", cnf, "--check")
		row(in.name, count, seconds(alone), seconds(checked), millions(checked))
	}
}
