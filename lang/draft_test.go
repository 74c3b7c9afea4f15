package lang

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"bdds/lang/internal/syntax"
)

func draft(t testing.TB, text string) *Draft {
	d, err := NewDraft(t.Context(), "d.bdds", text)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

var layouts = map[string]string{
	"print [5  -3]   [5 -  3] [5-3]":                         "print [5 -3] [5 - 3] [5 - 3]",
	"var p[ 1 .. n + 1 , 0..2 ]":                             "var p[1..n+1, 0..2]",
	"k=p[i , j - 1]+t[i%n+1,*]*-2":                           "k = p[i,j-1] + t[i % n + 1, *] * -2",
	"for k in 1..2*n by(2){c k;i two  words}":                "for k in 1 .. 2 * n by (2) { c k; i two  words }",
	"def f (a,b){\nif a{\nreturn! b}else{}\n\n\n  # why \n}": "def f(a, b) {\n    if a {\n        return !b } else { }\n\n\n    # why\n}",
	"print(1,2);print (1)+2":                                 "print(1, 2); print (1) + 2",
	"=2 1 1 . 2 -1.3\n=  1 1.2":                              "=2 1 1.2 -1.3\n= 1 1.2",
	`include "pigeon"  n = 3`:                                `include "pigeon" n=3`,
	"L = [\n1..n\n- 1,\nf(2,\n3)\n]":                         "L = [\n    1..n\n    - 1,\n    f(2,\n        3)\n]",
	"if a and\nb {\nf = a &\n#c\nb\n}":                       "if a and\n    b {\n    f = a &\n        #c\n        b\n}",
	"var a #one\nvar bb    # two\n\nvar c # 3":               "var a   #one\nvar bb  # two\n\nvar c  # 3",
	"f=∃a,b :¬a∧b":                                           "f = ∃ a, b: ¬a ∧ b",
	"compare{linear}\n{bucket  by x}":                        "compare { linear }\n{ bucket by x }",
	"absorb = 2; absorb -1":                                  "absorb = 2; absorb - 1",
}

func TestLayout(t *testing.T) {
	for text, want := range layouts {
		if got, err := draft(t, text).Format(); got != want+"\n" {
			t.Errorf("%s\ngives (%v)\n%s", text, err, got)
		}
	}
}

// treeOf writes the statements of a script without their places.
func treeOf(t *testing.T, text string) string {
	var b strings.Builder
	var write func(v reflect.Value)
	write = func(v reflect.Value) {
		switch {
		case v.Type() == reflect.TypeFor[syntax.Pos]():
		case v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface:
			if !v.IsNil() {
				write(v.Elem())
			}
		case v.Kind() == reflect.Struct:
			b.WriteString(v.Type().Name() + "{")
			for _, field := range v.Fields() {
				write(field)
			}
		case v.Kind() == reflect.Slice:
			for _, item := range v.Seq2() {
				write(item)
			}
		default:
			fmt.Fprintf(&b, "%#v", v)
		}
		b.WriteString(";")
	}
	s := idleSession(t.Context())
	s.in.Sources.Untouched = true
	file, _ := s.in.Sources.Add("d.bdds", ".", text, 1)
	s.resolver.Review(t.Context(), file, "d.bdds", func(stmt syntax.Stmt) { write(reflect.ValueOf(stmt)) })
	return b.String()
}

func commentsOf(d *Draft) (comments []string) {
	for _, token := range d.Tokens() {
		if token.Style == StyleComment {
			comments = append(comments, strings.TrimRight(strings.Join(strings.Fields(d.Text()[token.Start:token.End]), " "), " \u200b\u2060\ufeff"))
		}
	}
	return comments
}

// FuzzFormat wants the same tree, comments and lines after formatting, and no change the second time.
func FuzzFormat(f *testing.F) {
	for text := range layouts {
		f.Add(text)
	}
	for _, topic := range Topics() {
		f.Add(topic.Example)
	}
	for _, pattern := range []string{"../scripts/*.bdds", "../scripts/*/*.bdds", "../cmd/bddsbench/*/*.bdds"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(string(text))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "/") && (strings.Contains(text, "include") || strings.Contains(text, "schedule")) {
			t.Skip("it could read any file")
		}
		before := draft(t, text)
		for _, m := range before.Mistakes() {
			_ = before.Text()[m.Start:m.End]
			before.Complete(m.Start)
			before.Definition(m.End)
		}
		err := firstMistake(t, text)
		if (err == nil) != (len(before.Mistakes()) == 0) {
			t.Fatalf("running finds %v, and the draft %v", err, before.Mistakes())
		}
		once, err := before.Format()
		if err != nil {
			return
		}
		after := draft(t, once)
		if twice, err := after.Format(); twice != once {
			t.Fatalf("%q becomes %q (%v)", once, twice, err)
		}
		if treeOf(t, text) != treeOf(t, once) || !slices.Equal(commentsOf(before), commentsOf(after)) {
			t.Fatalf("%q means something else", once)
		}
		if added := strings.Count(once, "\n") - strings.Count(before.Text(), "\n"); added != 0 && (added != 1 || strings.HasSuffix(before.Text(), "\n")) {
			t.Fatalf("%q has other lines", once)
		}
	})
}

// firstMistake is what stops a script before it runs.
func firstMistake(t *testing.T, text string) error {
	s := idleSession(t.Context())
	s.in.Sources.Untouched = true
	file, _ := s.in.Sources.Add("d.bdds", ".", text, 1)
	_, err := s.resolver.Script(t.Context(), file, "d.bdds")
	return err
}

func TestEachMistakeIsFoundOnce(t *testing.T) {
	d := draft(t, `var x[1..3
clause x[1] why_not
def f(a b) {
    print a b (1 +)
    return a
}
for k in { break }
if 1 2 { } else { prnt 3 }
}
print f(1) len(1, 2)
dup 3
include "no such file"
while true {
    clause -x[`)
	var got []string
	for _, m := range d.Mistakes() {
		got = append(got, fmt.Sprint(strings.Count(d.Text()[:m.Start], "\n")+1, " ", d.Text()[m.Start:m.End]))
	}
	want := []string{"1 [", "2 why_not", "3 b", "4 )", "7  {", "8 2", "8 prnt", "9 }", "10 2", "11 3", `12 "no such file"`, "13 {", "14 ["}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestNamesAreFoundInTheirScopes(t *testing.T) {
	const text = "k = 1\ndef twice(k) {\n  kept = k\n  return (k\n}\nfor key in [k] { print k }\nprint tw"
	d := draft(t, text)
	for use, binding := range map[string]string{"k\n}": "k) {", "k] {": "k = 1", "kept": "kept"} {
		if got, ok := d.Definition(strings.Index(text, use)); !ok || got.Start != strings.Index(text, binding) {
			t.Errorf("%q is defined at %d", use, got.Start)
		}
	}
	for typed, want := range map[string]string{"(k\n": "k kept", "print k ": "k key", "print tw": "twice("} {
		if _, got := d.Complete(strings.Index(text, typed) + len(strings.TrimSpace(typed))); strings.Join(got, " ") != want {
			t.Errorf("%q completes to %q", typed, got)
		}
	}
}

// BenchmarkDraft checks 20,000 lines.
func BenchmarkDraft(b *testing.B) {
	var text strings.Builder
	text.WriteString("var x[1..99, 1..99]\n")
	for k := range 4000 {
		fmt.Fprintf(&text, "def f%d(n) {  # a comment\n    for i in 1..n { clause -x[i,%[1]d] x[i+1,n] }\n    return [2 * j for j in 1..n if j > %[1]d]\n}\nv%[1]d = f%[1]d(3)\n", k)
	}
	for b.Loop() {
		if mistakes := draft(b, text.String()).Mistakes(); mistakes != nil {
			b.Fatal(mistakes)
		}
	}
}
