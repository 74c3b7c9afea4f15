//go:build unix

package main

import (
	"bufio"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestVetReportsEveryMistakeAndRunsNothing(t *testing.T) {
	f := newFolder(t, "good.bdds", "var a; clause a; write cnf \"f.cnf\"\n"+endless, "bad.bdds", "print (1\nclause b\ninclude \"part.bdds\"\n", "part.bdds", "\ndup 2\n")
	f.run("bdds vet good.bdds pigeon", 0).prints(`\A\z`)
	f.run("bdds vet bad.bdds none good.bdds", 1).complains("^bad.bdds:1:7: .*never closed").complains("^bad.bdds:2:8: unknown name").
		complains("^part.bdds:2:5: too many").complains("^none: ")
	f.run("bdds vet", 2)
	f.holdsOnly("good.bdds", "bad.bdds", "part.bdds")
}

func TestFmt(t *testing.T) {
	const untidy, tidy, wrong = "k=unknown+1#\tso\r\nprint k", "k = unknown + 1  #\tso\r\nprint k\r\n", "k=1\nprint (k\n"
	f := newFolder(t, "a.bdds", untidy, "tidy.bdds", tidy, "wrong.bdds", wrong)
	f.run("bdds fmt < a.bdds", 0).prints(`\Ak = unknown \+ 1  #\tso\r\nprint k\r\n\z`)
	f.run("bdds fmt --check a.bdds tidy.bdds", 1).prints(`\Aa.bdds\n\z`)
	f.run("bdds fmt -w", 2)
	f.run("bdds fmt -w wrong.bdds a.bdds", 1).complains("^wrong.bdds:2:7: ")
	if f.read("a.bdds") != tidy || f.read("wrong.bdds") != wrong {
		t.Errorf("the files hold %q and %q", f.read("a.bdds"), f.read("wrong.bdds"))
	}
	f.run("bdds fmt --check a.bdds", 0)
}

func TestJSONAnswersEachStatementAtOnce(t *testing.T) {
	f := newFolder(t)
	cmd := f.command("bdds --json")
	in, err := cmd.StdinPipe()
	f.must(err)
	out, err := cmd.StdoutPipe()
	f.must(err)
	f.must(cmd.Start())
	lines := bufio.NewScanner(out)
	ask := func(text string, want ...string) {
		t.Helper()
		_, err := io.WriteString(in, text+"\n")
		f.must(err)
		for _, line := range want {
			if !lines.Scan() || lines.Text() != line || !json.Valid(lines.Bytes()) {
				t.Fatalf("%s\n got %s\nwant %s", text, lines.Text(), line)
			}
		}
	}
	const quiet = `{"ok":true,"output":"","nodes":0,"steps":0,"verdict":null`
	ask("var a b; clause a", quiet+`,"more":true}`, quiet+"}")
	ask("# nothing\n\nfor k in 1..2 {\n print k \"<é>\" }", `{"ok":true,"output":"1 <é>\n2 <é>\n","nodes":0,"steps":0,"verdict":null}`)
	ask("a & b", `{"ok":true,"output":"a & b\n","nodes":2,"steps":0,"verdict":null}`)
	ask("print 1 / 0; print 2", `{"ok":false,"output":"","nodes":2,"steps":0,"verdict":null,"error":"division by zero","line":7,"column":9}`)
	ask("clause -a\nderive false", quiet+"}", `{"ok":true,"output":"step 3: false   hints 1 2\ns UNSATISFIABLE\n","nodes":0,"steps":1,"verdict":"UNSATISFIABLE"}`)
	ask("undo", `{"ok":true,"output":"took back `+"`derive false`"+`\n","nodes":0,"steps":0,"verdict":null}`)
	ask("while true { }")
	go func() { // an interrupt that comes too early or too late does nothing
		for cmd.Process.Signal(os.Interrupt) == nil {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	if lines.Scan(); !strings.Contains(lines.Text(), `"error":"interrupted","line":11`) {
		t.Errorf("an interrupt gives %s", lines.Text())
	}
	f.must(in.Close())
	if cmd.Wait() == nil {
		t.Error("after a failure the status is 0")
	}
}

// withClient skips the test unless a line for the shell shows that an outside client is installed.
func withClient(t *testing.T, probe string, files ...string) folder {
	if exec.Command("sh", "-c", probe).Run() != nil {
		t.Skip("this fails: ", probe)
	}
	f := newFolder(t)
	for _, path := range files {
		text, err := os.ReadFile(path)
		f.must(err)
		f.write(filepath.Base(path), string(text))
	}
	return f
}

func TestNeovim(t *testing.T) {
	f := withClient(t, "nvim --version", "testdata/neovim.lua")
	f.run("mkdir -p .config/nvim/syntax && bdds editor vim > .config/nvim/syntax/bdds.vim", 0)
	f.write(".config/nvim/init.lua", f.manualsExample("lua"))
	f.run(onPath+`nvim --headless -n -c "luafile neovim.lua"`, 0)
}

// onPath begins a line for the shell in which another program starts bdds.
const onPath = `ln -s "$0" bdds && PATH="$PWD:$PATH" `

func (f folder) manualsExample(language string) string {
	page, err := os.ReadFile("../../docs/tools.md")
	f.must(err)
	_, example, _ := strings.Cut(string(page), "```"+language+"\n")
	example, _, _ = strings.Cut(example, "```")
	return example
}

func TestPythonDrivesThePrompt(t *testing.T) {
	f := withClient(t, "python3 --version")
	f.write("drive.py", f.manualsExample("python"))
	f.run(onPath+"python3 drive.py", 0).prints(`\A(0 0 None\n){3}0 \d+ UNSATISFIABLE\n\z`)
}

func TestJupyter(t *testing.T) {
	f := withClient(t, "/usr/bin/python3 -c 'import nbclient'", "testdata/notebook.py", "../../docs/walkthrough.ipynb")
	f.run("bdds jupyter install --prefix env", 0).prints("env/share/jupyter/kernels/bdds/kernel.json")
	f.run("JUPYTER_PATH=env/share/jupyter /usr/bin/python3 notebook.py walkthrough.ipynb", 0).complains("signature is wrong")
}

func TestAKernelListensOnlyWhereItIsTold(t *testing.T) {
	f := newFolder(t, "c.json", `{"shell_port": 1, "control_port": 2, "stdin_port": 3, "iopub_port": 4, "hb_port": 5}`)
	f.run("bdds jupyter kernel c.json", 1).complains("needs an address")
}

func TestTheExtensionNamesItsFiles(t *testing.T) {
	f := newFolder(t)
	f.run("bdds editor emacs", 2).complains("vim, or vscode")
	f.run("bdds editor vscode new/bdds", 0)
	var manifest struct {
		Main        string
		Contributes struct{ Grammars []struct{ Path string } }
	}
	f.must(json.Unmarshal([]byte(f.read("new/bdds/package.json")), &manifest))
	f.read("new/bdds/" + manifest.Main)
	if grammar := f.read("new/bdds/" + manifest.Contributes.Grammars[0].Path); !json.Valid([]byte(grammar)) || !strings.Contains(grammar, `|order\\s+sift|`) {
		t.Errorf("the grammar is %s", grammar)
	}
}
