package report

import (
	"fmt"
	"maps"
	"slices"

	"bdds/lang/internal/replay"
	"bdds/lang/internal/show"
	"bdds/proofout/cnf"
)

// mostPrinted is the length of the longest proof that a page shows whole, and prints, unasked.
const mostPrinted = 400

// Excerpt chooses what to show of the range that the chosen clauses span, or with none of the proof: all of it, or
// else its beginning and its end. It adds the clauses that those cite, so that every hint is a link.
func Excerpt(p *replay.Proof, chosen []cnf.ClauseID) (Proof, error) {
	first, last := cnf.ClauseID(1), p.Last()
	mostReplays, mostHints := 2000, 20_000 // with these a browser stays quick
	long := len(chosen) == 0 && last > mostPrinted
	if len(chosen) > 0 {
		first, last = slices.Min(chosen), slices.Max(chosen)
	} else if long {
		mostReplays, mostHints = 200, 800 // and with these the page can be mailed
	}
	entries := map[cnf.ClauseID]Entry{}
	hints := 0
	head, tail := first-1, last+1 // what is taken reaches from first to head, and from tail to last
	if first <= p.Inputs() && last > p.Inputs() && int(last-first) >= mostReplays {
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

	proof := Proof{Statement: statement(p, first, head, tail, last), Long: long}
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
