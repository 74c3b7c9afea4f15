package spell

import (
	"slices"
	"strings"
)

// foreign gives, for the words of dd, CUDD, BuDDy and common shells, what to write here.
var foreign = [...]struct{ words, advice string }{
	{"cofactor constrain", "`restrict(E, LITERALS)` gives a cofactor"},
	{"substitute subst veccompose vectorcompose", "`compose(E, VARS, L)` substitutes BDDs for variables"},
	{"let", "`restrict`, `rename` and `compose` substitute constants, variables and BDDs; an assignment is just `k = 1`"},
	{"replace permute swapvariables", "`rename(E, VARS, VARS)` replaces variables"},
	{"satcount countminterm", "`count(E)` and `count(E, VARS)` count models"},
	{"satone anysat pick pickonecube", "`model(E)` gives a model of a BDD, and `solution()` that of the formula"},
	{"allsat satall pickiter", "`models(E)` lists the models"},
	{"exist existabstract relprod andexists andabstract image", "`exists VARS: F & G` quantifies"},
	{"dagsize nodecount", "`size(E)` counts nodes"},
	{"topvar", "`root(E)` gives the top variable"},
	{"toexpr", "`formula(E)` writes a BDD as text"},
	{"declare addvar newvar ithvar", "`var a x[1..n]` declares variables, and `fresh()` makes one with no name"},
	{"reorder sift reduceheap", "`order sift` improves the order, and `order VARS` sets it"},
	{"tseitin", "`gate(E)` encodes a function with helper variables"},
	{"clear new", "`reset` forgets the formula, and `restart` only the proof"},
	{"read open import source", "`load` reads a formula and `include` a script; `circuit`, `edges` and `numbers` read other files"},
	{"dump save", "`write` saves formulas, proofs and scripts, and `draw` pictures"},
}

// Foreign returns advice for a word that other packages use, in any case and with any prefix of theirs, or "".
func Foreign(word string) string {
	word = strings.ReplaceAll(strings.ToLower(word), "_", "")
	word = strings.TrimPrefix(strings.TrimPrefix(word, "cudd"), "bdd")
	for _, entry := range foreign {
		if slices.Contains(strings.Fields(entry.words), word) {
			return entry.advice
		}
	}
	return ""
}
