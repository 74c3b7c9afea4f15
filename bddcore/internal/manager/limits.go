package manager

import (
	"fmt"
	"runtime/debug"
	"runtime/metrics"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// Limits bounds a Manager's work. 0 means no bound.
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

func exceeded(resource Resource, limit int64) { halt.On(&LimitError{resource, limit}) }

// Poll is the point at which a long operation may stop.
func (m *Manager) Poll() {
	halt.On(m.Log.Err())
	made := m.Table.Len() - m.memory.lastLen
	m.memory.peak = max(m.memory.peak, made)
	if m.Limits.Nodes > 0 && made > m.Limits.Nodes {
		exceeded(Nodes, int64(m.Limits.Nodes))
	}
	// One poll's worth of nodes is left, so that a Node never overflows.
	if m.Table.Len() > kernel.MaxNodes-1<<20 {
		exceeded(Nodes, kernel.MaxNodes-1<<20)
	}
	if m.run != nil && m.Limits.Steps > 0 && m.Steps() > m.Limits.Steps {
		exceeded(Steps, int64(m.Limits.Steps))
	}
	if m.Watch != nil {
		halt.On(m.Watch())
	}
}

// PollError is Poll for a caller that must not be stopped by a panic.
func (m *Manager) PollError() error { return halt.Try(m.Poll) }

// Meter lets work outside the kernel be stopped.
func (m *Manager) Meter() halt.Meter { return halt.NewMeter(func(int) error { return m.PollError() }) }

// CheckLastStep runs before the last step of each operation, which makes the limit on steps exact.
func (m *Manager) CheckLastStep() {
	halt.On(m.Log.Err())
	if m.Limits.Steps > 0 && m.Steps() >= m.Limits.Steps {
		exceeded(Steps, int64(m.Limits.Steps))
	}
}

// CheckMemory stops a table's growth that would pass the limit on memory. One
// doubling can take more than a watchdog could notice in time.
func (m *Manager) CheckMemory(bytes int) {
	const noticeable = 4 << 20
	fits := func() bool { return memoryInUse()+int64(bytes) <= m.Limits.Memory }
	if m.Limits.Memory == 0 || bytes < noticeable || fits() {
		return
	}
	if debug.FreeOSMemory(); !fits() {
		exceeded(Memory, m.Limits.Memory)
	}
}

func memoryInUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
