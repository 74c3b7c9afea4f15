package proofout

import (
	"context"
	"io"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
	"bdds/proofout/formats"
)

// These names live in [cnf], [fileio] and [formats], which have their documentation.
type (
	Var        = cnf.Var
	Lit        = cnf.Lit
	ClauseID   = cnf.ClauseID
	Formula    = cnf.Formula
	Block      = cnf.Block
	Diagnostic = fileio.Diagnostic
	Files      = fileio.Files
	Input      = fileio.Input
	Output     = fileio.Output
	Role       = fileio.Role
	Instance   = formats.Instance
)

const (
	RoleFormula  = fileio.RoleFormula
	RoleProof    = fileio.RoleProof
	RoleSchedule = fileio.RoleSchedule
	RoleOrder    = fileio.RoleOrder
	RoleScript   = fileio.RoleScript
	RoleCircuit  = fileio.RoleCircuit
	RoleData     = fileio.RoleData
	MaxVars      = formats.MaxVars
)

func NewInput(ctx context.Context, name string, r io.Reader, role Role) (*Input, error) {
	return fileio.NewInput(ctx, name, r, role)
}

func WriteDIMACS(w io.Writer, f Formula, name func(Var) string) error {
	return formats.WriteDIMACS(w, f, name)
}

func ReadDIMACS(in *Input) (Formula, []*Diagnostic, error) { return formats.ReadDIMACS(in) }
func ReadInstance(in *Input) (Instance, error)             { return formats.ReadInstance(in) }
func Extension(name string) string                         { return fileio.Extension(name) }
func Misnamed(name string, endings ...string) *Diagnostic  { return fileio.Misnamed(name, endings...) }
func IsProblemFile(path string) bool                       { return fileio.IsProblemFile(path) }
func IsCertificate(in *Input) bool                         { return fileio.IsCertificate(in) }
func DiscardOutputs()                                      { fileio.DiscardOutputs() }
