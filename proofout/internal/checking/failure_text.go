package checking

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
)

// An explanation leaves out the middle of what is longer than this.
const (
	maxShownNumbers = 12
	maxShownHints   = 40
)

// Explain returns the step, its propagation as a table, and what is wrong, in
// lines of plain text that each end in "\n".
func (f *Failure) Explain() string {
	var text strings.Builder
	fmt.Fprintf(&text, "The first bad step is %d", f.ID)
	if f.Line > 0 {
		fmt.Fprintf(&text, ", in line %d", f.Line)
	}
	fmt.Fprintf(&text, ".\n  clause  %s\n  hints   %s\n", listOr(f.Lits, "(empty)"), listOr(f.Hints, "(none)"))
	if len(f.Trace) > 0 {
		fmt.Fprintf(&text, "Propagation from the clause's negation:\n")
		f.writeTrace(&text)
	}
	fmt.Fprintf(&text, "What is wrong: %s. %s\n", f.Fault, f.detail())
	return text.String()
}

func (f *Failure) writeTrace(text *strings.Builder) {
	table := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "  hint\tclause\tgives\n")
	if len(f.Lits) > 0 {
		fmt.Fprintf(table, "  \t\t%s (assumed)\n", list(negated(f.Lits)))
	}
	hidden := len(f.Trace) - maxShownHints
	for i, p := range f.Trace {
		if skipped := i - maxShownHints/2; skipped < 0 || skipped >= hidden {
			fmt.Fprintf(table, "  %d\t%s\t%s\n", p.Hint, listOr(p.Clause, "?"), f.effect(p))
		} else if skipped == 0 {
			fmt.Fprintf(table, "  ...\t\t(%d more)\n", hidden)
		}
	}
	_ = table.Flush() // a strings.Builder does not fail
}

func (f *Failure) effect(p Propagation) string {
	switch {
	case p.Clause == nil:
		return string(f.Fault)
	case p.Hint < 0:
		return listOr(negated(p.Open), "nothing") + " (assumed for this candidate)"
	case p.True != 0:
		return fmt.Sprintf("nothing: %d is true already", p.True)
	case len(p.Open) == 1:
		return list(p.Open)
	}
	return "not unit: " + list(p.Open) + " are open"
}

func (f *Failure) detail() string {
	switch f.Fault {
	case NotUnit:
		return fmt.Sprintf("Clause %d has %d literals with no value, and a hint may have one at most.",
			f.Culprit, len(f.Trace[len(f.Trace)-1].Open))
	case Deleted:
		return fmt.Sprintf("Clause %d was deleted before this step.", f.Culprit)
	case NeverAdded:
		return fmt.Sprintf("Neither the formula nor an earlier step has a clause %d.", f.Culprit)
	case IDInUse:
		return fmt.Sprintf("Clause %d is live, so no other can take its id. Is this the formula that the proof was made for?", f.Culprit)
	case NotBlocked:
		lack := "the step does not list it"
		if slices.Contains(f.Hints, -f.Culprit) {
			lack = "no hints follow it"
		}
		return fmt.Sprintf("Clause %d holds %d, the negated pivot; the resolvent is no tautology, and %s.", f.Culprit, -f.Lits[0], lack)
	}
	if at := slices.IndexFunc(f.Trace, func(p Propagation) bool { return p.Hint < 0 }); at >= 0 {
		return fmt.Sprintf("The hints for candidate %d end before any clause has all its literals false.", -f.Trace[at].Hint)
	}
	if len(f.Lits) == 0 && len(f.Trace) < len(f.Hints) {
		return "The empty clause has no pivot, so negative hints cannot help it."
	}
	return "The hints end before any clause has all its literals false."
}

func negated(lits []int64) []int64 {
	result := make([]int64, len(lits))
	for i, l := range lits {
		result[i] = -l
	}
	return result
}

func list(numbers []int64) string {
	if len(numbers) > maxShownNumbers {
		const half = maxShownNumbers / 2
		return list(numbers[:half]) + " ... " + list(numbers[len(numbers)-half:])
	}
	words := make([]string, len(numbers))
	for i, n := range numbers {
		words[i] = strconv.FormatInt(n, 10)
	}
	return strings.Join(words, " ")
}

func listOr(numbers []int64, empty string) string {
	if len(numbers) == 0 {
		return empty
	}
	return list(numbers)
}
