package lang_test

import (
	"context"
	"fmt"
	"log"

	"bdds/lang"
)

// Run a bundled script with its check, as `bdds run pigeon -D n=6 --check` does.
func ExampleSession_RunScript() {
	session, err := lang.NewSession(lang.Options{Params: map[string]string{"n": "6"}, Check: true})
	if err != nil {
		log.Fatal(err)
	}
	defer session.Close()
	if err := session.RunScript(context.Background(), "pigeon"); err != nil {
		log.Fatal(err)
	}
	summary, err := session.Finish(context.Background())
	fmt.Println(summary.Verdict, summary.Verified, err)
	// Output: UNSATISFIABLE true <nil>
}

// Type statements one after another, and show their text.
func ExampleSession_Eval() {
	session, err := lang.NewSession(lang.Options{Interactive: true, Output: func(r lang.Result) {
		if text, ok := r.(lang.Text); ok {
			for _, line := range text.Lines {
				fmt.Println(line)
			}
		}
	}})
	if err != nil {
		log.Fatal(err)
	}
	defer session.Close()
	for _, text := range []string{"var x[1..4]", "count(at_most(1, x))", "count(y)"} {
		if err := session.Eval(context.Background(), lang.Input{File: "typed", Text: text}); err != nil {
			fmt.Println(err)
		}
	}
	// Output:
	// 5
	// typed:1:7: unknown name `y`
}
