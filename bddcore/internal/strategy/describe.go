package strategy

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/circuit"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/recovery"
	"bdds/bddcore/internal/structure"
	"bdds/bddcore/internal/working"
)

// analysisBudget is the work that each analysis of Describe may take: about a tenth of a second.
const analysisBudget = 24 << 20

var errBudget = errors.New("not finished within a small budget")

// A Fact is a line of a Description.
type Fact struct{ Topic, Text string }

// A Description says what a formula is made of, and which strategy is likely to suit it.
type Description struct {
	Facts            []Fact
	Strategy, Reason string
}

// A describer runs the analyses one by one, the most telling first, and keeps the first advice.
type describer struct {
	Description
	view    View
	clauses []working.Ref
	graph   *structure.Graph
}

// Describe looks at the structure of the whole formula.
func Describe(v View) Description {
	clauses := v.Formula().Clauses(working.Working)
	d := &describer{view: v, clauses: clauses, graph: graphOf(v, itemsOf(clauses), Meter(v))}
	d.Facts = []Fact{{"lengths", lengths(v.Formula(), clauses)}, {"components", componentSizes(v.Formula())}}
	d.analyse("constraints", d.constraints)
	d.analyse("min-fill", d.width)
	d.analyse("scan", d.columns)
	d.analyse("gates", d.gates)
	d.analyse("symmetry", d.symmetries)
	d.advise("search", "no structure that suits BDDs was found")
	return d.Description
}

func (d *describer) advise(strategy, reason string) {
	if d.Strategy == "" {
		d.Strategy, d.Reason = strategy, reason
	}
}

func (d *describer) analyse(topic string, analysis func(spend halt.Meter) string) {
	left, text := analysisBudget, errBudget.Error()
	halt.Unless(errBudget, func() {
		text = analysis(halt.NewMeter(func(work int) error {
			if left -= work; left < 0 {
				return errBudget
			}
			return d.view.Poll()
		}))
	})
	d.Facts = append(d.Facts, Fact{topic, text})
}

// lengths counts the clauses of the commonest lengths.
func lengths(f *working.Formula, clauses []working.Ref) string {
	const most = 5
	count := map[int]int64{}
	for _, ref := range clauses {
		count[len(f.Lits(ref))]++
	}
	common := slices.SortedFunc(maps.Keys(count), func(a, b int) int { return cmp.Or(cmp.Compare(count[b], count[a]), a-b) })
	shown, others := common[:min(most, len(common))], int64(len(clauses))
	var parts []string
	for _, length := range slices.Sorted(slices.Values(shown)) {
		parts, others = append(parts, fmt.Sprintf("%s of length %d", humanize.Comma(count[length]), length)), others-count[length]
	}
	if others > 0 {
		parts = append(parts, fmt.Sprintf("%s others (%d to %d)", humanize.Comma(others), slices.Min(common[most:]), slices.Max(common[most:])))
	}
	return strings.Join(parts, ", ")
}

func componentSizes(f *working.Formula) string {
	components := Components(f)
	if len(components) <= 1 {
		return strconv.Itoa(len(components))
	}
	largest := slices.MaxFunc(components, func(a, b []working.Ref) int { return len(a) - len(b) })
	return humanize.Comma(int64(len(components))) + ", the largest with " + english.Plural(len(largest), "clause", "")
}

func (d *describer) constraints(spend halt.Meter) string {
	var encoded System
	found := recovery.Find(encoded.addEncoded(d.view.Formula(), d.clauses, spend), d.view.Formula().Lits, spend)
	counts, rows := census(found), encoded.Rows
	if len(rows) > 0 {
		counts = slices.Insert(counts, 0, english.Plural(len(rows), "encoded constraint", ""))
	}
	if len(counts) == 0 {
		return "no XOR or counting constraint"
	}
	for _, c := range found {
		rows = append(rows, c.Row)
	}
	var result linear.Result
	if halt.Unless(errBudget, func() { result = linear.Solve(rows, spend) }) && result.Refutation != nil {
		if result.Refutation.Modulus == 0 && isGrid(findCrossings(d.view, itemsOf(d.clauses), Meter(d.view))) {
			d.advise("scan", "long at-most-one constraints cross the columns, and prefix variables make the state count")
		}
		d.advise("gauss", "there is "+describeRefutation(result.Refutation))
	}
	return strings.Join(counts, ", ")
}

func (d *describer) gates(spend halt.Meter) string {
	clauses := itemsOf(d.clauses)
	c := findCircuit(d.view, clauses, spend)
	if len(c.Gates) == 0 {
		return "none"
	}
	count := map[circuit.Kind]int64{}
	for _, g := range c.Gates {
		count[g.Kind]++
	}
	var kinds []string
	for _, kind := range slices.Sorted(maps.Keys(count)) {
		kinds = append(kinds, humanize.Comma(count[kind])+" "+kind.String())
	}
	switch {
	case !isMostlyGates(c, len(clauses)):
	case hasFewInputs(c):
		d.advise("gates", "it is a circuit with few inputs")
	default:
		d.advise("solve", "it is a circuit, for `gates` if its BDDs are small and else for `search`")
	}
	return fmt.Sprintf("%s (%s), and %s", describeCircuit(c), strings.Join(kinds, ", "), english.Plural(len(c.Constraints), "other clause", ""))
}

func (d *describer) width(spend halt.Meter) string {
	width := d.graph.MinFill(spend).Width
	if width <= smallWidth {
		d.advise("bucket", "after `order auto` no bucket has more than "+english.Plural(width+1, "variable", ""))
		return "width " + strconv.Itoa(width)
	}
	return "width " + humanize.Comma(int64(width)) + " or more"
}

func (d *describer) columns(spend halt.Meter) string {
	scan := d.graph.FindScan(spend)
	if len(scan.Columns) < 2 {
		return "no columns"
	}
	text := english.Plural(len(scan.Columns), "column", "") + ", with up to " + english.Plural(scan.Width, "variable", "") + " between them"
	if tangle(d.graph, scan, d.view.Order(scan.Order)) > maxTangle {
		return "none that suits: the columns are too tangled for small BDDs"
	}
	d.advise("scan", "an order across the columns keeps their BDDs small")
	return text
}
