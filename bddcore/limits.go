package bddcore

import (
	"fmt"
	"runtime/debug"
	"runtime/metrics"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// Limits bounds a Prover's work. 0 means no bound.
type Limits struct {
	Nodes  int   // live nodes, and those that the running operation has made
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

func exceeded(resource Resource, limit int64) { halt.On(&LimitError{resource, limit}) }

// poll is the point at which a long operation may stop.
func (p *Prover) poll() {
	halt.On(p.log.Err())
	made := p.table.Len() - p.memory.lastLen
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
		halt.On(p.watch())
	}
}

// pollError is poll for a [halt.Meter].
func (p *Prover) pollError(int) (err error) {
	defer halt.Catch(&err)
	p.poll()
	return nil
}

// checkLastStep runs before the last step of each operation, which makes the limit on steps exact.
func (p *Prover) checkLastStep() {
	halt.On(p.log.Err())
	if p.limits.Steps > 0 && p.steps() >= p.limits.Steps {
		exceeded(Steps, int64(p.limits.Steps))
	}
}

// checkMemory stops a table's growth that would pass the limit on memory. One
// doubling can take more than a watchdog could notice in time.
func (p *Prover) checkMemory(bytes int) {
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
