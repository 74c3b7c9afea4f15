package report

import (
	"fmt"
	"maps"
	"slices"

	"bdds/lang/internal/replay"
	"bdds/lang/internal/show"
	"bdds/proofout/cnf"
)

// A browser stays quick with this many replays, and with this many hints in them.
const (
	mostReplays = 2000
	mostHints   = 20_000
)

// Excerpt chooses what to show of the clauses first to last: all of them, or
// else their beginning and their end. It adds the clauses that those cite, so that every hint is a link.
func Excerpt(p *replay.Proof, first, last cnf.ClauseID) (Proof, error) {
	entries := map[cnf.ClauseID]Entry{}
	hints := 0
	head, tail := first-1, last+1 // what is taken reaches from first to head, and from tail to last
	if first <= p.Inputs() && last > p.Inputs() && last-first >= mostReplays {
		first, head = p.Inputs()+1, p.Inputs() // there is no room for clauses that nothing cites
	}
	for head+1 < tail && len(entries) < mostReplays && hints < mostHints {
		id := head + 1
		if len(entries)%2 == 0 {
			head++
		} else {
			tail--
			id = tail
		}
		r, err := p.Explain(id)
		if err != nil {
			return Proof{}, err
		}
		entries[id], hints = Entry{Replay: r}, hints+len(r.Hints)
	}
	for _, entry := range slices.Collect(maps.Values(entries)) {
		for i, row := range entry.Rows {
			if _, shown := entries[row.ID]; i > 0 && !shown {
				entries[row.ID] = Entry{Replay: replay.Replay{Step: row.Step}, Cited: true}
			}
		}
	}

	proof := Proof{Statement: statement(p, first, head, tail, last)}
	var previous cnf.ClauseID
	for _, id := range slices.Sorted(maps.Keys(entries)) {
		entry := entries[id]
		entry.Skipped, previous = int64(id-previous-1), id
		proof.Entries = append(proof.Entries, entry)
	}
	return proof, nil
}

func statement(p *replay.Proof, first, head, tail, last cnf.ClauseID) string {
	if p.Last() == 0 {
		return "There are no clauses, and so there is no proof."
	}
	whole := fmt.Sprintf("%s of the formula and %s", show.Plural(p.Inputs(), "clause"), show.Plural(p.Last()-p.Inputs(), "step"))
	part := fmt.Sprintf("%d to %d", first, last)
	if head+1 < tail {
		part = fmt.Sprintf("%d to %d", first, head)
		if tail <= last {
			part += fmt.Sprintf(" and %d to %d", tail, last)
		}
	} else if first == 1 && last == p.Last() {
		return "This is the whole proof: " + whole + "."
	}
	return fmt.Sprintf("The proof has %s. This page shows a part of it: clauses %s, and in grey the others that they cite. "+
		`To see another part, give its range: report "f.html" FIRST..LAST.`, whole, part)
}
