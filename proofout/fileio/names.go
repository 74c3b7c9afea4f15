package fileio

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/dsnet/compress/bzip2"
	"github.com/dustin/go-humanize/english"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"bdds/proofout/internal/decode"
)

type compressor func(io.Writer) (io.WriteCloser, error)

// compressorFor returns the compressor that a name asks for, or nil. None of
// them starts a goroutine, so an output that is discarded need not close its own.
func compressorFor(name string) compressor {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".gz":
		return func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil }
	case ".bz2":
		return func(w io.Writer) (io.WriteCloser, error) { return bzip2.NewWriter(w, nil) }
	case ".xz":
		return func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) }
	case ".lzma":
		return func(w io.Writer) (io.WriteCloser, error) { return lzma.NewWriter(w) }
	case ".zst":
		return func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1)) }
	}
	return nil
}

// Extension returns the ending that names a file's format, in lower case and
// without that of a compression: ".lrat" for "p.LRAT.gz".
func Extension(name string) string {
	if compressorFor(name) != nil {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	return strings.ToLower(filepath.Ext(name))
}

// formatName returns the format that an ending is known to stand for, or "".
func formatName(extension string) string {
	switch extension {
	case ".cnf", ".dimacs", ".qdimacs":
		return "DIMACS"
	case ".lrat", ".lratb":
		return "LRAT"
	case ".drat", ".dratb":
		return "DRAT"
	case ".html", ".htm":
		return "HTML"
	case ".bdds":
		return "a bdds script"
	case ".schedule":
		return "a schedule"
	case ".order":
		return "a variable order"
	case ".drup", ".rup", ".idrup", ".lrup", ".frat", ".grat", ".lpr", ".dpr", ".pbp", ".veripb", ".qproof", ".qrat", ".qrp", ".scpog", ".cpog",
		".wcnf", ".knf", ".xnf", ".icnf", ".opb", ".smt2", ".aig", ".aag", ".blif",
		".json", ".csv", ".tsv", ".xml", ".yaml", ".xls", ".xlsx", ".doc", ".docx", ".odt", ".md", ".tex",
		".svg", ".dot", ".pdf", ".png", ".jpg", ".jpeg", ".gif", ".eps", ".ps",
		".zip", ".7z", ".rar", ".tar", ".tgz", ".lz", ".lz4", ".br", ".z":
		return strings.ToUpper(extension[1:])
	}
	return ""
}

// Misnamed returns a warning if an output's name belongs to another format than it
// can hold, and else nil. Give the endings of those that it can.
func Misnamed(name string, extensions ...string) *Diagnostic {
	named := formatName(Extension(name))
	if named == "" || len(extensions) == 0 || slices.ContainsFunc(extensions, func(own string) bool { return formatName(own) == named }) {
		return nil
	}
	return &Diagnostic{File: name, Warning: true, Message: fmt.Sprintf("the name suggests %s, which is not what bdds writes there; use the ending %s",
		named, english.WordSeries(extensions, "or"))}
}

// IsProblemFile reports whether path is named like a formula or a circuit, or is
// a file that looks like one. A proof that was not asked for by a flag must not replace it.
func IsProblemFile(path string) bool {
	problems := []Role{RoleFormula, roleClauses, roleWCNF, RoleCircuit, roleOPB, roleSMT, roleBLIF, roleQCIR, RoleScript, RoleSchedule, RoleOrder}
	if slices.Contains(problems, roleByName(path)) {
		return true
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	content, head, err := decode.Unpack(file)
	if err == nil && !isBinaryProof(head) {
		_, head, err = decode.Peek(decode.Text(content, head, false))
	}
	return err == nil && (slices.Contains(problems, recognise(path, head).role) || regexp.MustCompile(`(?mi)^\s*p\s+\w*[ck]nf\b`).Match(head))
}
