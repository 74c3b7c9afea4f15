package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"bdds/cmd/bdds/internal/guard"
	"bdds/lang"
	"bdds/proofout"
	"bdds/repl"
)

// limitFlags bound a run, or a command at the prompt. Zero is no limit.
type limitFlags struct {
	time                  secondsFlag
	nodes, steps, clauses countFlag
	memory                sizeFlag
}

func (l *limitFlags) register(flags *pflag.FlagSet, what, timeoutLetter string) {
	l.registerTimeAndMemory(flags, what, timeoutLetter)
	flags.Var(&l.nodes, "max-nodes", "stop "+what+" at N live nodes")
	flags.Var(&l.steps, "max-steps", "stop "+what+" at N proof steps")
}

func (l *limitFlags) registerTimeAndMemory(flags *pflag.FlagSet, what, timeoutLetter string) {
	flags.VarP(&l.time, "timeout", timeoutLetter, "stop "+what+" after this time")
	flags.Var(&l.memory, "max-memory", "stop "+what+" at SIZE, such as 8G (default 2/3 of all)")
}

// apply tunes the runtime, and returns the limits for the session and for the
// guard. The guard keeps the time, since it runs also while the session waits.
// Both watch the memory: the session knows what it is about to take, and the
// guard sees all of it.
func (l limitFlags) apply(batch bool) (lang.Limits, guard.Limits) {
	memory := l.memory.bytes
	if !l.memory.given {
		memory = guard.DefaultMemory()
	}
	guard.TuneRuntime(memory, batch)
	return lang.Limits{Nodes: int64(l.nodes), Steps: int64(l.steps), Clauses: int64(l.clauses), Memory: memory},
		guard.Limits{Time: time.Duration(l.time), Memory: memory}
}

// fitMemory warns of a --max-memory that a ulimit may not let a run reach, and lowers one that no run can.
func (a *app) fitMemory(size *sizeFlag) {
	left, safe := guard.AddressSpace()
	var warning string
	switch {
	case left == 0 || size.bytes != 0 && size.bytes <= safe:
		return
	case size.bytes >= left:
		size.bytes, warning = safe, "--max-memory is more than the %s that `ulimit -v` or `-d` leaves, so the limit is %s"
	default:
		warning = "`ulimit -v` or `-d` leaves %s, so a run that takes over %s may crash before it reaches --max-memory"
	}
	a.console.Show(lang.Warning{Text: fmt.Sprintf("warning: "+warning, humanize.IBytes(uint64(left)), humanize.IBytes(uint64(safe)))})
}

// sharedFlags are those that `run` and the questions have in common.
type sharedFlags struct {
	proof, writeCNF, stats outputFlag
	core                   outputFlag
	check, quiet           bool
	limits                 limitFlags
}

// register takes the letters for --proof and --timeout, which only `solve` has.
func (s *sharedFlags) register(flags *pflag.FlagSet, proofLetter, timeoutLetter string) {
	flags.VarP(&s.proof, "proof", proofLetter, "write the proof; the ending "+strings.Join(proofout.Endings(), ", ")+" picks the format, and .gz, .xz or .zst compresses")
	flags.BoolVar(&s.check, "check", false, "check the proof as it is made")
	flags.Var(&s.writeCNF, "write-cnf", "write the formula that the proof refers to, as strict DIMACS")
	flags.Var(&s.stats, "stats", "write the statistics as JSON")
	s.limits.register(flags, "the run", timeoutLetter)
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print only the verdict and the model")
	flags.SortFlags = false
}

// registerCore is for the subcommands that may refute the formula as it is stated.
func (s *sharedFlags) registerCore(flags *pflag.FlagSet) {
	flags.Var(&s.core, "core", "write the clauses that a refutation rests on")
}

// fileFlag refuses an empty name, which is what an unset shell variable gives.
type fileFlag string

func (f *fileFlag) Type() string   { return "FILE" }
func (f *fileFlag) String() string { return string(*f) }
func (f *fileFlag) Set(text string) error {
	switch {
	case text == "":
		return errors.New("the file's name is empty")
	case strings.HasPrefix(text, "--"):
		return errors.New("a file's name must follow, not another flag")
	}
	*f = fileFlag(text)
	return nil
}

// outputFlag names a file that is written.
type outputFlag fileFlag

func (o *outputFlag) Type() string          { return "FILE" }
func (o *outputFlag) String() string        { return string(*o) }
func (o *outputFlag) Set(text string) error { return (*fileFlag)(o).Set(text) }

// takesStdout reports whether one of the flags sends its file to standard output, under any name.
func takesStdout(flags *pflag.FlagSet) (taken bool) {
	stdout, _ := os.Stdout.Stat()
	null, _ := os.Stat(os.DevNull)
	flags.VisitAll(func(flag *pflag.Flag) {
		if path, ok := flag.Value.(*outputFlag); ok {
			file, _ := os.Stat(string(*path))
			taken = taken || *path == "-" || os.SameFile(file, stdout) && !os.SameFile(file, null)
		}
	})
	return taken
}

type countFlag int64

func (c *countFlag) Type() string   { return "N" }
func (c *countFlag) String() string { return strconv.FormatInt(int64(*c), 10) }
func (c *countFlag) Set(text string) error {
	n, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil || n < 0 || n != math.Trunc(n) {
		return errors.New("give a whole number, such as 50000 or 2e6")
	}
	*c = countFlag(min(n, 1<<62))
	return nil
}

type secondsFlag time.Duration

func (s *secondsFlag) Type() string   { return "SECONDS" }
func (s *secondsFlag) String() string { return fmt.Sprint(time.Duration(*s).Seconds()) }
func (s *secondsFlag) Set(text string) error {
	seconds, err := strconv.ParseFloat(text, 64)
	if d, withUnit := time.ParseDuration(text); withUnit == nil {
		seconds, err = d.Seconds(), nil
	}
	if err != nil || seconds < 0 || math.IsNaN(seconds) {
		return errors.New("give seconds, such as 30 or 0.5, or a time such as 10m")
	}
	*s = secondsFlag(min(math.Round(seconds*float64(time.Second)), 1<<62))
	return nil
}

type sizeFlag struct {
	bytes int64
	given bool
}

func (s *sizeFlag) Type() string   { return "SIZE" }
func (s *sizeFlag) String() string { return strconv.FormatInt(s.bytes, 10) }

// Set reads K, M and G as powers of 1024, as ulimit and Slurm do.
func (s *sizeFlag) Set(text string) error {
	size := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(text)), "b")
	if strings.TrimRight(size, "kmgt") != size {
		size += "i"
	}
	bytes, err := humanize.ParseBytes(size)
	if err != nil || bytes > math.MaxInt64 {
		return errors.New("give a size, such as 500M or 8G")
	}
	if bytes > 0 && bytes < 1<<20 {
		return errors.New("that is less than a megabyte; give a unit, as in 500M or 8G")
	}
	*s = sizeFlag{int64(bytes), true}
	return nil
}

type colorFlag struct{ mode repl.ColorMode }

var colorModes = []string{repl.ColorAuto: "auto", repl.ColorAlways: "always", repl.ColorNever: "never"}

func (c *colorFlag) Type() string   { return "WHEN" }
func (c *colorFlag) String() string { return colorModes[c.mode] }
func (c *colorFlag) Set(text string) error {
	mode := slices.Index(colorModes, text)
	if mode < 0 {
		return errors.New("give auto, always or never")
	}
	c.mode = repl.ColorMode(mode)
	return nil
}

// cutDefinition splits the argument of -D.
func cutDefinition(text string) (name, value string, err error) {
	name, value, ok := strings.Cut(text, "=")
	if name = strings.TrimSpace(name); !ok || name == "" {
		return "", "", fmt.Errorf("-D takes NAME=VALUE, not %q", text)
	}
	return name, value, nil
}

func parseDefinitions(definitions []string) (map[string]string, error) {
	params := map[string]string{}
	for _, definition := range definitions {
		name, value, err := cutDefinition(definition)
		if err != nil {
			return nil, err
		}
		params[name] = value
	}
	return params, nil
}
