package builtin

import (
	"bdds/lang/internal/aiger"
	"bdds/lang/internal/datafile"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/value"
	"bdds/proofout/fileio"
)

// fileFunctions read the data of a problem.
func fileFunctions() []interp.Function {
	return []interp.Function{
		{Name: "circuit_inputs", Usage: "circuit_inputs(\"f.aig\")", Min: 1, Max: 1,
			Apply:   ofFile(readCircuit, func(c *aiger.Circuit) (value.Value, error) { return value.Int(int64(c.Inputs)), nil }),
			Summary: "The number of inputs of an AIGER circuit.",
			Example: "var x[1..circuit_inputs(\"formula.aag\")]\nclause circuit(\"formula.aag\", x)"},
		{Name: "input_names", Usage: "input_names(\"f.aig\")", Min: 1, Max: 1,
			Apply:   ofFile(readCircuit, func(c *aiger.Circuit) (value.Value, error) { return portNames(c.InputNames, c.Inputs) }),
			Summary: "The names of an AIGER circuit's inputs, in their order; `\"\"` for one that has none.",
			Example: "print input_names(\"formula.aag\")"},
		{Name: "output_names", Usage: "output_names(\"f.aig\")", Min: 1, Max: 1,
			Apply:   ofFile(readCircuit, func(c *aiger.Circuit) (value.Value, error) { return portNames(c.OutputNames, len(c.Outputs)) }),
			Summary: "The same for its outputs.",
			Example: "print output_names(\"formula.aag\")"},
		{Name: "numbers", Usage: "numbers(\"f\")", Min: 1, Max: 1, Apply: numbers,
			Summary: "The integers of a text file, in order. Semicolons, tabs, commas or spaces part them, one kind in a file. Comment lines (`#`, `%`, `c`), a title and a header row are skipped, and any other word is an error.",
			Example: "print sum(numbers(\"formula.csv\"))"},
		{Name: "edges", Usage: "edges(\"f\")", Min: 1, Max: 1,
			Apply:   ofFile(readGraph, func(g datafile.Graph) (value.Value, error) { return g.Ends.Value(), nil }),
			Summary: "The list `[u1, v1, u2, v2, ...]` of an edge list, a CSV file of two columns, a DIMACS graph or a Matrix Market file. A third column is left out, with a warning.",
			Example: "for u, v in edges(\"formula.csv\") { print u \"-\" v }"},
		{Name: "vertices", Usage: "vertices(\"f\")", Min: 1, Max: 1,
			Apply:   ofFile(readGraph, func(g datafile.Graph) (value.Value, error) { return interp.ListValue(g.Vertices()) }),
			Summary: "The vertices of such a graph, rising. Those with no edge are among them if the file has a header that counts them.",
			Example: "var red[vertices(\"formula.csv\")]"},
	}
}

// ofFile makes a function that reads a file, and answers one question about its content.
func ofFile[T any](read func(*interp.Interp, interp.Args) (T, error), answer func(T) (value.Value, error)) func(*interp.Interp, interp.Args) (value.Value, error) {
	return func(in *interp.Interp, a interp.Args) (value.Value, error) {
		content, err := read(in, a)
		if err != nil {
			return value.Value{}, err
		}
		return answer(content)
	}
}

// readFile reads the file that the first argument names. If a script may ask several
// questions of it, a pipe's content is kept, since a pipe gives it only once.
func readFile[T any](in *interp.Interp, a interp.Args, role fileio.Role, again bool, read func(*fileio.Input, func(*fileio.Diagnostic)) (T, error)) (content T, err error) {
	path, err := a.InputPath(0)
	if err != nil {
		return content, err
	}
	if kept, ok := in.Piped[path].(T); ok {
		return kept, nil
	}
	file, err := in.Sources.Files.Open(in.Context(), path, role)
	if err != nil {
		return content, err
	}
	defer file.Close()
	content, err = read(file, func(d *fileio.Diagnostic) { in.WarnOfGuess(d, false) })
	if err == nil && again && interp.IsStream(path) {
		in.Piped[path] = content
	}
	return content, err
}

func numbers(in *interp.Interp, a interp.Args) (value.Value, error) {
	return interp.ListValue(readFile(in, a, fileio.RoleData, false, datafile.Numbers))
}

func readGraph(in *interp.Interp, a interp.Args) (datafile.Graph, error) {
	return readFile(in, a, fileio.RoleData, true, datafile.ReadGraph)
}

func readCircuit(in *interp.Interp, a interp.Args) (*aiger.Circuit, error) {
	return readFile(in, a, fileio.RoleCircuit, true, func(file *fileio.Input, warn func(*fileio.Diagnostic)) (*aiger.Circuit, error) {
		c, err := aiger.Read(file)
		if err == nil && c.Warning != nil {
			warn(c.Warning)
		}
		return c, err
	})
}

func portNames(names map[int]string, ports int) (value.Value, error) {
	if ports > value.MaxList {
		return value.Value{}, value.ErrLongList
	}
	return value.Collect(ports, func(i int) value.Value { return value.String(names[i]) }).Value(), nil
}
