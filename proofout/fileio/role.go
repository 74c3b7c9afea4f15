package fileio

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bdds/proofout/internal/decode"
	"bdds/proofout/internal/lrat"
)

// Role is what a file is expected to hold.
type Role string

// The roles, as messages name them.
const (
	RoleFormula  Role = "a DIMACS formula"
	RoleProof    Role = "an LRAT proof"
	RoleQPROOF   Role = "a QPROOF proof" // opened as a RoleProof
	RoleSchedule Role = "a schedule"
	RoleOrder    Role = "a variable order"
	RoleScript   Role = "a bdds script"
	RoleCircuit  Role = "an AIGER circuit"
	RoleData     Role = "a file of numbers"
	// RoleFormulaOrCircuit is RoleFormula, unless [Input.Resembles] says RoleCircuit.
	RoleFormulaOrCircuit Role = "a formula or a circuit"

	// What a file may turn out to be, though nobody asks for it.
	roleDRAT    Role = "a DRAT proof"
	roleQRAT    Role = "a QRAT proof"
	roleClauses Role = "a DRAT proof or a formula with no header"
	roleWCNF    Role = "a weighted formula (WCNF)"
	roleOPB     Role = "a pseudo-Boolean formula (OPB)"
	roleSMT     Role = "SMT-LIB"
	roleBLIF    Role = "a BLIF circuit"
	roleQCIR    Role = "a quantified circuit (QCIR)"
	roleWebPage Role = "a web page"
	roleBinary  Role = "binary data"
)

// A roleGuess is what a file looks like. Only a certain one refuses the file;
// any other is mentioned when reading it fails.
type roleGuess struct {
	role    Role // empty for no guess
	certain bool
	line    int
}

func (l roleGuess) fits(role Role) bool {
	if role == RoleData { // any rows of numbers may look like a proof or an order
		return l.role != roleWebPage && l.role != roleBinary && l.role != RoleCircuit && l.role != RoleScript
	}
	return l.role == "" || l.role == role || role == RoleFormula && slices.Contains([]Role{roleClauses, roleWCNF, roleOPB}, l.role) ||
		l.role == RoleQPROOF && role == RoleProof
}

func (l roleGuess) mismatch(role Role) string {
	text := fmt.Sprintf("this looks like %s, not %s", l.role, role)
	switch {
	case (l.role == roleDRAT || l.role == roleClauses) && role == RoleProof:
		return text + ": DRAT has no hints (`drat-trim FORMULA PROOF -L OUT.lrat` adds them)"
	case l.role == roleQRAT && role == RoleProof:
		return "this looks like " + string(l.role) + ", which has no hints: qrat-trim checks it, and bdds checks QPROOF"
	case l.role == RoleCircuit && role == RoleFormula:
		return text + " (`bdds verify` checks it; in a script, `load` and `circuit` read it, and the example `equal` compares two)"
	case l.role == RoleScript:
		return text + " (`bdds run` runs scripts)"
	case l.role == RoleFormula && role == RoleScript:
		return text + " (`bdds solve` solves formulas, and `load` reads one into a script)"
	case (l.role == RoleProof || l.role == RoleQPROOF) && role == RoleFormula:
		return text + " (the formula comes before the proof, and begins with `p cnf`)"
	case l.role == RoleFormula && role == RoleProof:
		return text + " (`bdds check` takes the formula first, then the proof)"
	}
	return text
}

// isBinaryProof relies on text LRAT beginning with a number or a comment.
func isBinaryProof(head []byte) bool {
	head = afterSolverLines(head)
	unprintable := func(b byte) bool { return b > '~' || b < ' ' && b != '\n' && b != '\r' && b != '\t' }
	return len(head) > 0 && (head[0] == 'a' || head[0] == 'd') && slices.ContainsFunc(head, unprintable)
}

func afterSolverLines(head []byte) []byte {
	for lrat.IsSolverLine(head) {
		_, head, _ = bytes.Cut(head, []byte("\n"))
	}
	return head
}

// isAIGER knows the header of either form, `aag` for text or `aig` for binary.
func isAIGER(head []byte, form string) bool {
	rest, ok := bytes.CutPrefix(head, []byte(form+" "))
	return ok && len(rest) > 0 && rest[0] >= '0' && rest[0] <= '9'
}

// isBinary reports whether a file must reach the reader for role as it is.
func isBinary(head []byte, role Role) bool {
	return role == RoleProof && isBinaryProof(head) || role == RoleCircuit && isAIGER(head, "aig")
}

// recognise guesses a file's role from its first bytes, or else from its name.
func recognise(name string, head []byte) roleGuess {
	if isAIGER(head, "aag") || isAIGER(head, "aig") {
		return roleGuess{role: RoleCircuit, certain: true, line: 1}
	}
	if isBinaryProof(head) && bytes.IndexByte(head, 0) >= 0 {
		return roleGuess{role: binaryProofRole(afterSolverLines(head))}
	}
	if len(head) == decode.HeadBytes {
		head = head[:bytes.LastIndexByte(head, '\n')+1]
	}
	var rows [][]string // the lines that are no comments
	first := 0
	for i, line := range strings.Split(string(head), "\n") {
		words := strings.Fields(strings.ToLower(line))
		if len(words) == 0 || words[0][0] == '#' || words[0][0] == 'c' && !isScriptLine(words) {
			continue
		}
		if rows = append(rows, words); len(rows) == 1 {
			first = i + 1
		}
		if len(rows) == 32 {
			break
		}
	}
	guess := recogniseRows(rows)
	if named := roleByName(name); named != "" && (guess.role == "" || guess.role == roleClauses || named == roleQRAT && guess.role == roleDRAT) {
		guess.role = named
	}
	guess.line = first
	return guess
}

func recogniseRows(rows [][]string) roleGuess {
	some := func(test func([]string) bool) bool { return slices.ContainsFunc(rows, test) }
	switch {
	case len(rows) == 0:
		return roleGuess{}
	case len(rows[0]) > 1 && rows[0][0] == "p" && rows[0][1] == "cnf":
		return roleGuess{role: RoleFormula, certain: true}
	case rows[0][0] == "p":
		return roleGuess{}
	case strings.HasPrefix(rows[0][0], "<!doctype") || strings.HasPrefix(rows[0][0], "<html"):
		return roleGuess{role: roleWebPage, certain: true}
	case rows[0][0] == "*" || rows[0][0] == "min:":
		return roleGuess{role: roleOPB}
	case some(func(words []string) bool {
		return strings.HasPrefix(words[0], "(set-") || strings.HasPrefix(words[0], "(declare-")
	}):
		return roleGuess{role: roleSMT}
	case rows[0][0] == ".model":
		return roleGuess{role: roleBLIF}
	case some(func(words []string) bool { return strings.HasPrefix(words[0], "output(") }):
		return roleGuess{role: roleQCIR}
	case some(func(words []string) bool { return strings.ContainsRune(words[0], 0) }):
		return roleGuess{role: roleBinary}
	case !some(func(words []string) bool { return !isLRATLine(words) }):
		return roleGuess{role: RoleProof, certain: true}
	case some(isQPROOFLine):
		return roleGuess{role: RoleQPROOF}
	case some(isScriptLine):
		return roleGuess{role: RoleScript}
	case some(func(words []string) bool { return words[0] == "d" && words[len(words)-1] == "0" }):
		return roleGuess{role: roleDRAT}
	case some(isScheduleLine):
		return roleGuess{role: RoleSchedule}
	case !some(func(words []string) bool { return !isOrderLine(words) }):
		return roleGuess{role: RoleOrder}
	case !some(func(words []string) bool { return slices.Index(words, "0") != len(words)-1 }):
		return roleGuess{role: roleClauses}
	}
	return roleGuess{}
}

// binaryProofRole tells the two binary forms apart: in DRAT a new line follows
// every zero, in LRAT the hints follow the first of a step.
func binaryProofRole(head []byte) Role {
	parts := bytes.Split(head, []byte{0})
	parts = parts[:len(parts)-1]
	beginsLine := func(part []byte) bool { return len(part) > 0 && (part[0] == 'a' || part[0] == 'd') }
	if len(parts) > 1 && !slices.ContainsFunc(parts, func(part []byte) bool { return !beginsLine(part) }) {
		return roleDRAT
	}
	return RoleProof
}

// isLRATLine knows a deletion, and a step whose hints are older than itself.
func isLRATLine(words []string) bool {
	id, err := strconv.ParseInt(words[0], 10, 64)
	if err != nil || id <= 0 || len(words) < 3 || words[len(words)-1] != "0" {
		return false
	}
	if words[1] == "d" {
		return true
	}
	zero := slices.Index(words, "0")
	return zero < len(words)-1 && !slices.ContainsFunc(words[zero+1:len(words)-1], func(word string) bool {
		hint, err := strconv.ParseInt(word, 10, 64)
		return err != nil || hint == 0 || max(hint, -hint) >= id
	})
}

// isQPROOFLine knows the lines that no other format has.
func isQPROOFLine(words []string) bool {
	return len(words) > 2 && slices.Contains([]string{"l", "x", "ab", "ar", "u", "dr", "dd"}, words[1]) && strings.Trim(words[0], "-0123456789") == ""
}

func isScriptLine(words []string) bool {
	return len(words) > 1 && slices.Contains([]string{"param", "var", "clause", "require", "load", "def", "include"}, words[0])
}

func isScheduleLine(words []string) bool {
	return len(words) > 1 && isOrderLine(words[1:]) && (words[0] == "q" || words[0] == "a" && len(words) == 2)
}

func isOrderLine(words []string) bool {
	return !slices.ContainsFunc(words, func(word string) bool {
		n, err := strconv.Atoi(word)
		return err != nil || n <= 0
	})
}

func roleByName(name string) Role {
	switch Extension(name) {
	case ".cnf", ".dimacs", ".qdimacs", ".knf", ".xnf":
		return RoleFormula
	case ".lrat", ".lratb":
		return RoleProof
	case ".drat", ".dratb", ".drup":
		return roleDRAT
	case ".qproof":
		return RoleQPROOF
	case ".qrat":
		return roleQRAT
	case ".wcnf":
		return roleWCNF
	case ".opb":
		return roleOPB
	case ".schedule":
		return RoleSchedule
	case ".order":
		return RoleOrder
	case ".bdds":
		return RoleScript
	}
	return ""
}

// IsCertificate tells by its first line that is no comment whether an input
// opened with [RoleProof] is in SCPOG. It takes nothing from the input.
func IsCertificate(in *Input) bool {
	const longestPreamble = 1 << 20
	for more := !in.binary; more && len(in.buf) < longestPreamble; {
		more = in.fill()
		for line := range bytes.Lines(in.buf) {
			words := bytes.Fields(line)
			if len(words) > 0 && words[0][0] != 'c' && (len(words) > 2 || !more || line[len(line)-1] == '\n') {
				return string(words[0]) == "r" || len(words) > 1 && slices.Contains([]string{"p", "s", "a", "as"}, string(words[1]))
			}
		}
	}
	return false
}
