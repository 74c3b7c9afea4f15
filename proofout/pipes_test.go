//go:build unix

package proofout

import (
	"errors"
	"os"
	"syscall"
	"testing"
)

func proveInto(out *Output, format Format, rounds int) error {
	log := NewStream(NewWriter(out, format), NewChecker())
	log.Start(square())
	refuteSquare(log, rounds)
	return log.Close()
}

func TestFullDisk(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	for format := range BinaryDRAT + 1 {
		for _, rounds := range []int{0, 30} {
			out := must(new(Files).Create("/dev/full"))
			wantError(t, proveInto(out, format, rounds), "/dev/full: cannot write: no space left")
			wantError(t, out.Commit(), "no space left")
		}
	}
}

func TestPipes(t *testing.T) {
	t.Chdir(t.TempDir())
	files := new(Files)
	must(0, syscall.Mkfifo("pipe", 0o600))
	verdict := make(chan error)
	go func() {
		in := must(new(Files).Open(t.Context(), "pipe", RoleProof))
		_, err := CheckProof(square(), in)
		verdict <- errors.Join(err, in.Close())
	}()
	out := must(files.Create("pipe"))
	must(0, errors.Join(proveInto(out, BinaryLRAT, 10), out.Commit(), <-verdict))

	go func() { _ = must(os.Open("pipe")).Close() }()
	out = must(files.Create("pipe"))
	defer out.Discard()
	wantError(t, proveInto(out, TextLRAT, 10), "pipe: cannot write: broken pipe")
}
