// Package sweep plans the runs of a script over lists and ranges of parameters,
// and presents their figures: as a table, with the exponent of growth, as CSV
// and as a chart. It can make several runs at a time, each in a process of its
// own, and gives the results in the grid's order however they end.
package sweep

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// MaxRuns bounds the points of a grid.
const MaxRuns = 100_000

// A Parameter is a name and the values that it takes in turn.
type Parameter struct {
	Name   string
	Values []string
}

// A Grid is all combinations of its parameters' values. The last one changes fastest.
type Grid []Parameter

// A Point gives a value for each parameter of a grid.
type Point []string

// Add adds a parameter, from a list of values and ranges such as `4,6..9,10..50:10,64..512*2`.
func (g *Grid) Add(name, list string) error {
	if slices.ContainsFunc(*g, func(p Parameter) bool { return p.Name == name }) {
		return fmt.Errorf("%s is given twice; separate its values by commas", name)
	}
	parameter := Parameter{Name: name}
	for item := range strings.SplitSeq(list, ",") {
		values, err := expand(strings.TrimSpace(item))
		if err != nil {
			return err
		}
		parameter.Values = append(parameter.Values, values...)
		if g.Len()*len(parameter.Values) > MaxRuns {
			return errTooMany
		}
	}
	*g = append(*g, parameter)
	return nil
}

var errTooMany = fmt.Errorf("a sweep has at most %d runs", MaxRuns)

func expand(item string) ([]string, error) {
	if item == "" {
		return nil, errors.New("a value is missing")
	}
	if !strings.Contains(item, "..") || !strings.ContainsAny(item[:1], "-0123456789") {
		return []string{item}, nil
	}
	parts := regexp.MustCompile(`^(-?\d{1,9})\.\.(-?\d{1,9})(?:([:*])(\d{1,9}))?$`).FindStringSubmatch(item)
	if parts == nil {
		return nil, fmt.Errorf("%s is no range: write FROM..TO, FROM..TO:STEP or FROM..TO*FACTOR", item)
	}
	number := func(digits string) int64 {
		n, _ := strconv.ParseInt(digits, 10, 64) // the pattern admits nothing that fails
		return n
	}
	from, to, step, factor := number(parts[1]), number(parts[2]), int64(1), int64(1)
	switch parts[3] {
	case ":":
		step = number(parts[4])
	case "*":
		step, factor = 0, number(parts[4])
	}
	if from > to || from*factor+step <= from || factor == 0 {
		return nil, fmt.Errorf("the range %s does not rise", item)
	}
	var values []string
	for n := from; n <= to; n = n*factor + step {
		if values = append(values, strconv.FormatInt(n, 10)); len(values) > MaxRuns {
			return nil, errTooMany
		}
	}
	return values, nil
}

// Len returns the number of points.
func (g Grid) Len() int {
	points := 1
	for _, parameter := range g {
		points *= len(parameter.Values)
	}
	return points
}

// Point returns point number i, from 0.
func (g Grid) Point(i int) Point {
	point := make(Point, len(g))
	for k, parameter := range slices.Backward(g) {
		point[k] = parameter.Values[i%len(parameter.Values)]
		i /= len(parameter.Values)
	}
	return point
}

// Params returns a point's values by name.
func (g Grid) Params(point Point) map[string]string {
	params := make(map[string]string, len(g))
	for k, parameter := range g {
		params[parameter.Name] = point[k]
	}
	return params
}

// Describe returns a point as it would be given to -D.
func (g Grid) Describe(point Point) string {
	settings := make([]string, len(g))
	for k, parameter := range g {
		settings[k] = parameter.Name + "=" + point[k]
	}
	return strings.Join(settings, " ")
}

// axis returns the parameter against which growth is measured: the first whose
// values are numbers, and several if any has several. It is -1 if there is none.
func (g Grid) axis() int {
	if k := slices.IndexFunc(g, func(p Parameter) bool { return len(p.Values) > 1 && p.numeric() }); k >= 0 {
		return k
	}
	return slices.IndexFunc(g, Parameter.numeric)
}

func (p Parameter) numeric() bool {
	return !slices.ContainsFunc(p.Values, func(value string) bool {
		_, err := strconv.Atoi(value)
		return err != nil
	})
}

// CanPlot reports whether some parameter can be the chart's axis.
func (g Grid) CanPlot() bool { return g.axis() >= 0 }
