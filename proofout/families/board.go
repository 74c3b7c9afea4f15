package families

import (
	"slices"

	"bdds/proofout/cnf"
)

// A Board is to be tiled with dominoes. Its formula has a variable for each
// pair of neighbouring squares, and says that each square is in exactly one.
type Board struct {
	Rows, Columns int
	Holes         []Square // squares that are cut out
	Torus         bool     // opposite edges are joined
}

// A Square is a place on a board, counted from 0.
type Square struct{ Row, Column int }

// Mutilated returns the n by n board without two opposite corners, which has no tiling (the paper's figure 12).
func Mutilated(n int) Board {
	return Board{Rows: n, Columns: n, Holes: []Square{{0, 0}, {n - 1, n - 1}}}
}

// Formula returns the board's formula. Its variables are numbered row by row.
func (board Board) Formula() cnf.Formula { return board.build().Formula }

// Schedule returns the paper's column scan of the board's formula.
func (board Board) Schedule() Schedule { return board.build().schedule }

func (board Board) build() *scanBuilder {
	b := new(scanBuilder)
	right, down := make(map[Square]lit), make(map[Square]lit)
	for row := range board.Rows {
		for column := range board.Columns {
			board.addDomino(b, right, Square{row, column}, Square{row, column + 1})
		}
		for column := range board.Columns {
			board.addDomino(b, down, Square{row, column}, Square{row + 1, column})
		}
	}
	var wrapped []lit // on a torus, the first column's left side is the last one's right
	for column := range board.Columns {
		var own, shared []lit
		for row := board.Rows - 1; row >= 0; row-- {
			here := Square{row, column}
			if slices.Contains(board.Holes, here) {
				continue
			}
			up, left := down[board.wrap(Square{row - 1, column})], right[board.wrap(Square{row, column - 1})]
			dominoes := present(up, right[here], down[here], left)
			b.clause(dominoes...)
			b.atMostOne(dominoes)
			b.conjoinNew()
			own, shared = append(own, present(up)...), append(shared, present(left)...)
		}
		switch column {
		case 0:
			wrapped = shared
		case board.Columns - 1:
			shared = append(shared, wrapped...)
		}
		b.endColumn(own, shared)
	}
	return b
}

// addDomino gives a variable to the domino on two squares, if it fits.
func (board Board) addDomino(b *scanBuilder, vars map[Square]lit, from, to Square) {
	to = board.wrap(to)
	if to != from && to.Row < board.Rows && to.Column < board.Columns &&
		!slices.Contains(board.Holes, from) && !slices.Contains(board.Holes, to) {
		vars[from] = b.newVar()
	}
}

func (board Board) wrap(s Square) Square {
	if !board.Torus {
		return s
	}
	return Square{(s.Row + board.Rows) % board.Rows, (s.Column + board.Columns) % board.Columns}
}

// present drops the zeros, which stand for dominoes that do not fit.
func present(vars ...lit) []lit {
	return slices.DeleteFunc(vars, func(v lit) bool { return v == 0 })
}
