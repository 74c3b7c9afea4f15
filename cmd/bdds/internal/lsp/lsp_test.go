package lsp

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestConversation(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("my lib.bdds", []byte("\ndef helper() { dup 2 }\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	dir, _ := filepath.Abs(".")
	document := fmt.Sprintf(`"textDocument": {"uri": "file:///%s/s.bdds"`, strings.TrimPrefix(filepath.ToSlash(dir), "/"))
	at := func(method string, line, character int) string {
		return fmt.Sprintf(`{"id": 1, "method": "textDocument/%s", "params": {%s}, "position": {"line": %d, "character": %d}}}`, method, document, line, character)
	}
	exchanges := [][2]string{
		{at("hover", 0, 0), `"result":null`},
		{`{"method": "textDocument/didOpen", "params": {` + document + `, "text": "print \"😀é\" no\r\ninclude \"my lib.bdds\"; helper()\r\nwrite cnf \"no/f\"; include \"-\""}}}`,
			`{"start":{"line":0,"character":12},"end":{"line":0,"character":14}}`},
		{at("definition", 1, 25), `/my%20lib.bdds","range":{"start":{"line":1,"character":4}`},
		{at("completion", 1, 11), `"newText":"my lib.bdds"`},
		{at("completion", 99, -5), `"result":[`},
		{`{"method": "textDocument/didChange", "params": {` + document + `}, "contentChanges": [{"text": "", "range": {"start": {"character": 12}, "end": {"character": 99}}}]}}`,
			`my lib.bdds:2:20: too many arguments`},
		{`{"method": "textDocument/didChange", "params": {` + document + `}, "contentChanges": [{"text": "write cnf \"no/f\""}]}}`, `"diagnostics":[]`},
		{`{"id": "x", "method": "textDocument/rename"}`, `"id":"x","error":{"code":-32601`},
		{`{"id": 2, "method": "textDocument/hover", "params": 7}`, `"code":-32602`},
		{`{"id": `, `"code":-32700`},
		{`{"id": 3, "method": "shutdown"}`, `"result":null`},
	}
	var in, out strings.Builder
	for _, e := range append(exchanges, [2]string{`{"method": "exit"}`}) {
		fmt.Fprintf(&in, "Content-Length: %d\r\n\r\n%s", len(e[0]), e[0])
	}
	if err := Serve(t.Context(), strings.NewReader(in.String()), &out); err != nil {
		t.Fatal(err)
	}
	answers := bufio.NewReader(strings.NewReader(out.String()))
	for _, e := range exchanges {
		if got, err := readBody(answers); !strings.Contains(string(got), e[1]) {
			t.Errorf("%s\n got %s (%v)\nwant %s", e[0], got, err, e[1])
		}
	}
}
