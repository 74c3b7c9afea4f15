// Package grammar writes the files with which editors colour a script. All words come from [lang.Words].
//
// Patterns know no names, so they take a command's word for the command wherever
// it begins a statement, unless what follows makes it an operand.
package grammar

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"bdds/lang"
)

// either is the pattern of any of the phrases. The longer come first, so that `order sift` wins over `order`.
// Vim's very magic patterns and TextMate's agree on all of it.
func either(phrases []string) string {
	phrases = slices.Clone(phrases)
	slices.Reverse(phrases)
	return "(" + strings.ReplaceAll(strings.Join(phrases, "|"), " ", `\s+`) + ")"
}

// operand is what makes an operand of the word before it.
const operand = `(\[|\s*[=<>|^&+*/%]|\s*-\s)`

const vim = `" Vim syntax file for bdds, made by "bdds editor vim".
if exists("b:current_syntax")
  finish
endif

syntax keyword bddsKeyword %[1]s
syntax match bddsNumber "\v\$?<\d+>"
syntax match bddsValue "\v<%[2]s>"
syntax match bddsFunction "\v<%[3]s\ze\("
syntax match bddsLink "\v\s@1<=%[4]s\ze\s"
syntax match bddsCommand "\v%[7]s%[5]s>%[8]s@!"
syntax match bddsCommand "\v%[7]s%[6]s>%[8]s@!" nextgroup=bddsText
syntax match bddsText '\v\s+[^"} \t][^}]*' contained
syntax match bddsString '"[^"]*"\='
syntax match bddsComment "#.*" contains=@Spell

highlight default link bddsKeyword Keyword
highlight default link bddsLink Keyword
highlight default link bddsCommand Statement
highlight default link bddsFunction Function
highlight default link bddsValue Constant
highlight default link bddsNumber Number
highlight default link bddsText String
highlight default link bddsString String
highlight default link bddsComment Comment

let b:current_syntax = "bdds"
`

// Vim returns a syntax file for Vim and Neovim.
func Vim() string {
	const statementStart = `<%(%(^|[;{])\s*)@80<=`
	w := lang.Words()
	return fmt.Sprintf(vim, strings.Join(w.Keywords, " "), either(w.Values), either(w.Functions), either(w.Links),
		either(w.Commands), either(w.TextCommands), statementStart, operand)
}

// A rule of a TextMate grammar names what it matches, or its groups.
type rule struct {
	Name     string       `json:"name,omitempty"`
	Match    string       `json:"match,omitempty"`
	Captures map[int]rule `json:"captures,omitempty"`
}

func textMate() string {
	const statementStart = `(?:^|(?<=[;{]))\s*`
	w := lang.Words()
	command, text := rule{Name: "keyword.other.command.bdds"}, rule{Name: "string.unquoted.bdds"}
	rules, _ := json.MarshalIndent([]rule{ // strings cannot fail
		{Name: "comment.line.number-sign.bdds", Match: `#.*`},
		{Name: "string.quoted.double.bdds", Match: `"[^"]*"?`},
		{Match: statementStart + either(w.TextCommands) + `\b(?!` + operand + `)(\s+[^"}\s][^}]*)?`, Captures: map[int]rule{1: command, 3: text}},
		{Match: statementStart + either(w.Commands) + `\b(?!` + operand + `)`, Captures: map[int]rule{1: command}},
		{Name: "keyword.control.bdds", Match: `\b` + either(w.Keywords) + `\b`},
		{Name: "keyword.control.bdds", Match: `(?<=\s)` + either(w.Links) + `(?=\s)`},
		{Name: "support.function.bdds", Match: `\b` + either(w.Functions) + `(?=\()`},
		{Name: "support.constant.bdds", Match: `\b` + either(w.Values) + `\b`},
		{Name: "constant.numeric.bdds", Match: `\$?\b\d+\b`},
	}, "", "  ")
	return fmt.Sprintf(`{"name": "bdds", "scopeName": "source.bdds", "fileTypes": ["bdds"], "patterns": %s}`+"\n", rules)
}

const manifest = `{
  "name": "bdds",
  "publisher": "bdds",
  "version": %q,
  "description": "Colours and the language server for bdds scripts",
  "engines": {"vscode": "^1.82.0"},
  "main": "./extension.js",
  "activationEvents": ["onLanguage:bdds"],
  "dependencies": {"vscode-languageclient": "^9.0.1"},
  "contributes": {
    "languages": [{"id": "bdds", "extensions": [".bdds"], "configuration": "./language-configuration.json"}],
    "grammars": [{"language": "bdds", "scopeName": "source.bdds", "path": "./syntaxes/bdds.tmLanguage.json"}]
  }
}
`

const configuration = `{
  "comments": {"lineComment": "#"},
  "brackets": [["{", "}"], ["[", "]"], ["(", ")"]],
  "autoClosingPairs": [["{", "}"], ["[", "]"], ["(", ")"], ["\"", "\""]]
}
`

const extension = `// Starts "bdds lsp". That needs "npm install" in this folder; the colours do not.
let client;
exports.activate = () => {
  const { LanguageClient } = require("vscode-languageclient/node");
  client = new LanguageClient("bdds", { command: "bdds", args: ["lsp"] }, { documentSelector: ["bdds"] });
  return client.start();
};
exports.deactivate = () => client?.stop();
`

// VSCode returns the files of an extension, by their paths in its folder.
func VSCode(version string) map[string]string {
	return map[string]string{
		"package.json":                  fmt.Sprintf(manifest, version),
		"language-configuration.json":   configuration,
		"extension.js":                  extension,
		"syntaxes/bdds.tmLanguage.json": textMate(),
	}
}
