package bddcore

import (
	"fmt"
	"runtime/debug"
	"runtime/metrics"

	"bdds/bddcore/internal/kernel"
)

// Limits bounds a Prover's work. 0 means no bound.
type Limits struct {
	Nodes  int   // living nodes, and those that the running operation has made
	Steps  int   // Stats.Steps
	Memory int64 // bytes of the whole program, asked before a table grows
}

// Resource is what a limit bounds.
type Resource uint8

// The resources, as in Limits.
const (
	Nodes Resource = iota
	Steps
	Memory
)

// LimitError is the error of an operation that would have passed a limit.
type LimitError struct {
	Resource Resource
	Limit    int64
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("the limit of %d %s is reached", e.Limit, [...]string{"nodes", "steps", "bytes"}[e.Resource])
}

// SetLimits replaces the limits. They are no part of a checkpoint.
func (p *Prover) SetLimits(limits Limits) { p.limits = limits }

// halt carries an error from deep in a recursion to the exported method that began it.
type halt struct{ err error }

// catch is deferred by every exported method that computes.
func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case halt:
		*err = r.err
	default:
		panic(r)
	}
}

// must halts on an error.
func must(err error) {
	if err != nil {
		panic(halt{err})
	}
}

func exceeded(resource Resource, limit int64) { must(&LimitError{resource, limit}) }

// poll is the point at which a long operation may stop.
func (p *Prover) poll() {
	must(p.log.Err())
	made := p.table.Len() - p.memory.tidied
	p.memory.peak = max(p.memory.peak, made)
	if p.limits.Nodes > 0 && made > p.limits.Nodes {
		exceeded(Nodes, int64(p.limits.Nodes))
	}
	// One poll's worth of nodes is left, so that a Node never overflows.
	if p.table.Len() > kernel.MaxNodes-1<<20 {
		exceeded(Nodes, kernel.MaxNodes-1<<20)
	}
	if p.run != nil && p.limits.Steps > 0 && p.steps() > p.limits.Steps {
		exceeded(Steps, int64(p.limits.Steps))
	}
	if p.watch != nil {
		must(p.watch())
	}
}

// admit is asked before the last step of each operation, which makes the limit on steps exact.
func (p *Prover) admit() {
	must(p.log.Err())
	if p.limits.Steps > 0 && p.steps() >= p.limits.Steps {
		exceeded(Steps, int64(p.limits.Steps))
	}
}

// reserve stops a table's growth that would pass the limit on memory. One
// doubling can take more than a watchdog could notice in time.
func (p *Prover) reserve(bytes int) {
	const noticeable = 4 << 20
	fits := func() bool { return memoryInUse()+int64(bytes) <= p.limits.Memory }
	if p.limits.Memory == 0 || bytes < noticeable || fits() {
		return
	}
	if debug.FreeOSMemory(); !fits() {
		exceeded(Memory, p.limits.Memory)
	}
}

func memoryInUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// dryRun runs work without proof. What it makes must not be kept, and what it
// uses must have been forced before.
func (p *Prover) dryRun(work func()) {
	scope, saved, numbers := p.Scope(), p.state, p.proof.Numbers
	p.dry, p.memory.dryScope = true, scope.serial
	defer func() {
		p.dry, p.state, p.proof.Numbers = false, saved, numbers
		p.dropHandles(scope, func(*handle) bool { return false })
		p.collect()
	}()
	work()
}
