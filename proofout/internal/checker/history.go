package checker

import "encoding/binary"

// maxHistoryBytes holds some eight million gaps in the ids.
const maxHistoryBytes = 1 << 24

// An idHistory remembers the ids that were ever added, as runs. It serves only
// to word a failure: a hint was deleted, or was never added.
type idHistory struct {
	highest     int64
	first, last int64  // the current run; first is 0 before any id
	runs        []byte // for each earlier run: last-first, and the step from last to the next run
	origin      int64  // where the first run begins
}

func (h *idHistory) add(id int64) {
	if id != h.last+1 || h.first == 0 {
		h.beginRun(id)
	}
	h.last, h.highest = id, max(h.highest, id)
}

func (h *idHistory) beginRun(id int64) {
	if h.first == 0 {
		h.origin = id
	} else if len(h.runs) < maxHistoryBytes {
		h.runs = binary.AppendVarint(binary.AppendVarint(h.runs, h.last-h.first), id-h.last)
	}
	h.first = id
}

// mayHave is exact until the history is full.
func (h *idHistory) mayHave(id int64) bool {
	first := h.origin
	for runs := h.runs; len(runs) > 0; {
		length, n := binary.Varint(runs)
		step, m := binary.Varint(runs[n:])
		if first <= id && id <= first+length {
			return true
		}
		first, runs = first+length+step, runs[n+m:]
	}
	if len(h.runs) >= maxHistoryBytes {
		return first <= id && id <= h.highest
	}
	return h.first <= id && id <= h.last
}
