// Package formats reads and writes the files that state a problem: DIMACS and QDIMACS, with the comments
// that model counters give a meaning. It also reads OPB, WCNF, KNF and XOR lines, which package pb encodes.
//
// [ReadInstance] is the one door for reading, and every format ends in an [Instance].
// A file is read as it was meant, or draws an error with its line; each guess
// is among the instance's warnings. What is written is strict.
package formats

import (
	"math/big"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
	"bdds/proofout/pb"
)

// Instance is a formula, with what its file says beside the clauses.
type Instance struct {
	// Formula has a block in its prefix for each quantifier line. Lines of one kind are not merged.
	Formula cnf.Formula

	// Variables counts the file's own. The helpers of an encoding follow them.
	Variables int

	// Objective is nil if the file has none.
	Objective *pb.Objective

	Format Format

	// WeightLine is the first line that gives a weight or asks for a weighted count, or 0.
	WeightLine int

	// Warnings say where the reading had to guess.
	Warnings []*fileio.Diagnostic

	// CountWarnings say so of the comments, which matter only to a count.
	CountWarnings []*fileio.Diagnostic

	name           string // of the file
	shown          []cnf.Var
	shownError     error
	clauses        cnf.Formula // before the statements were encoded
	statements     []statement
	costs          []product // of the objective
	weights        []weightLine
	weightListLine int      // of `c weights`
	factor         *big.Int // or nil
	factorLine     int
	factorError    error
}
