package play

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"

	"bdds/lang"
	"bdds/proofout/fileio"
	"bdds/scripts"
)

// A product is a file that a command makes of the session.
type product struct{ kind, about, command, ending string }

func products(quantified bool) []product {
	formula := product{"formula", "DIMACS CNF", "write cnf", ".cnf"}
	proof := product{"proof", "LRAT, for any checker", "write proof", ".lrat"}
	if quantified {
		formula.about, formula.ending = "QDIMACS", ".qdimacs"
		proof.about, proof.ending = "QPROOF", ".qproof"
	}
	return []product{{"script", "the commands so far", "write script", ".bdds"}, formula, proof, {"report", "a page to read or print", "report", ".html"}}
}

// export types the product's command, so that the reader sees its warnings and learns it.
func (p *Playground) export(kind string) error {
	for _, product := range p.products {
		if product.kind != kind {
			continue
		}
		name := "session" + product.ending
		for k := 2; p.opened[name]; k++ {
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

func (p *Playground) example(name string) error {
	source, ok := scripts.Source(name)
	if !ok {
		return fmt.Errorf("there is no example %q", name)
	}
	p.host.Send(Event{Script: &source})
	return nil
}

func (p *Playground) store(name string, data []byte) error {
	if err := os.WriteFile(name, data, 0o666); err != nil {
		return err
	}
	p.opened[name] = true
	p.host.Send(Event{Journal: &Request{Do: Store, Name: name, Data: data}})
	return nil
}

var (
	scriptFile  = regexp.MustCompile(`(?i)\.bdds(\.\w+)?$`)
	formulaFile = regexp.MustCompile(`(?i)\.(cnf|q?dimacs)(\.\w+)?$`)
)

// open puts a script into the editor, and loads a formula in a new session. Any file is kept for commands to read.
func (p *Playground) open(name string, data []byte) error {
	if err := p.store(name, data); err != nil {
		return err
	}
	switch {
	case scriptFile.MatchString(name):
		const longest = 4 << 20
		in, err := fileio.NewInput(context.Background(), name, bytes.NewReader(data), fileio.RoleScript)
		if err != nil {
			return err
		}
		defer in.Close()
		source, err := in.Text(longest)
		if err == nil {
			p.host.Send(Event{Script: &source})
		}
		return err
	case formulaFile.MatchString(name):
		p.restart()
		return p.enter(Request{Do: Type, Text: "load " + quote(name)})
	}
	p.show(element("div", "", styled(lang.StyleFaint, "Commands can now read "+quote(name)+".")))
	return nil
}

// quote makes a string of the language.
func quote(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }
