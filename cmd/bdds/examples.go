package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"bdds/lang"
	"bdds/scripts"
)

func (a *app) examplesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "examples [NAME]",
		Short: "List the built-in scripts, or print one",
		Example: `  bdds examples
  bdds examples chess > mine.bdds`,
		Args:      takes(0, 1, "one name"),
		ValidArgs: scripts.Names(),
		RunE: func(_ *cobra.Command, args []string) error {
			a.begin(false)
			if len(args) == 0 {
				a.console.Show(exampleTable())
				return nil
			}
			source, ok := scripts.Source(strings.TrimSuffix(args[0], ".bdds"))
			if !ok {
				return fmt.Errorf("there is no example %q; the examples are %s", args[0], strings.Join(scripts.Names(), ", "))
			}
			a.console.Println(lang.StylePlain, strings.TrimSuffix(source, "\n"))
			return nil
		},
	}
}

func exampleTable() lang.Table {
	table := lang.Table{Columns: make([]lang.Column, 2)}
	for _, name := range scripts.Names() {
		table.Rows = append(table.Rows, []lang.Line{{{Text: name, Style: lang.StyleCommand}}, {{Text: scripts.Summary(name)}}})
	}
	return table
}

// completeScript lets the shell complete an example's name, or else a file's.
func completeScript(_ *cobra.Command, _ []string, prefix string) ([]string, cobra.ShellCompDirective) {
	var names []string
	for _, name := range scripts.Names() {
		if prefix != "" && strings.HasPrefix(name, prefix) {
			names = append(names, name)
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}
