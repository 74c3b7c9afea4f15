//go:build manual

package main

import (
	"log"
	"os"

	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"
)

// Built with this file, the program only writes its manual pages into the folder
// that it is given. That keeps the generator's libraries out of the real one.
func init() {
	root := new(app).rootCommand()
	root.DisableAutoGenTag = true
	root.InitDefaultVersionFlag()
	for _, cmd := range append(root.Commands(), root) {
		// The generator shows a flag's default where a reader expects FILE or N.
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			if placeholder, usage := pflag.UnquoteUsage(flag); placeholder != "" {
				flag.DefValue, flag.Usage = placeholder, usage
			}
		})
	}
	if err := doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "bdds " + release, Manual: "User Commands"}, os.Args[1]); err != nil {
		log.Fatal(err)
	}
	os.Exit(0)
}
