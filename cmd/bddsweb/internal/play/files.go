package play

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"bdds/proofout/fileio"
)

// A product is a file that a command makes of the session.
type product struct{ kind, about, command, ending string }

func products(quantified bool) []product {
	session := product{"session", "the commands in force, as a script", "write script", ".bdds"}
	report := product{"report", "a page to read or print", "report", ".html"}
	if quantified {
		return []product{session, {"formula", "QDIMACS", "write cnf", ".qdimacs"}, {"proof", "QPROOF", "write proof", ".qproof"}, report}
	}
	return []product{session, {"formula", "DIMACS CNF", "write cnf", ".cnf"}, {"proof", "LRAT, for any checker", "write proof", ".lrat"},
		{"count's certificate", "SCPOG, once all clauses are conjoined", "write proof", ".scpog"}, report}
}

// export types the product's command, so that the reader sees its warnings and learns it.
func (p *Playground) export(kind string, opened []string) error {
	for _, product := range p.products {
		if product.kind != kind {
			continue
		}
		name := "session" + product.ending
		for k := 2; slices.Contains(opened, name); k++ {
			name = fmt.Sprintf("session-%d%s", k, product.ending)
		}
		if err := p.enter(Request{Do: Type, Text: product.command + " " + quote(name)}); err != nil {
			return err
		}
		p.host.Send(Event{Download: name})
		return nil
	}
	return fmt.Errorf("there is no %q to download", kind)
}

// edit puts a script into the editor, whatever its encoding and compression.
func (p *Playground) edit(name string) error {
	const longest = 4 << 20
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	in, err := fileio.NewInput(context.Background(), name, file, fileio.RoleScript)
	if err != nil {
		return err
	}
	defer in.Close()
	source, err := in.Text(longest)
	if err == nil {
		p.host.Send(Event{Script: &source})
	}
	return err
}

// quote makes a string of the language.
func quote(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }
