package jupyter

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
)

// SpecPath returns where Jupyter looks for the kernel's description: under prefix, or among the user's own if that is empty.
func SpecPath(prefix string) (string, error) {
	data := os.Getenv("JUPYTER_DATA_DIR")
	home, err := os.UserHomeDir()
	switch {
	case prefix != "":
		data = filepath.Join(prefix, "share", "jupyter")
	case data != "":
	case err != nil:
		return "", err
	case runtime.GOOS == "darwin":
		data = filepath.Join(home, "Library", "Jupyter")
	case runtime.GOOS == "windows":
		data = filepath.Join(cmp.Or(os.Getenv("APPDATA"), home), "jupyter")
	default:
		data = filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), "jupyter")
	}
	return filepath.Join(data, "kernels", "bdds", "kernel.json"), nil
}

// Spec describes a kernel that a command starts, with the connection file as its last argument.
func Spec(command ...string) string {
	text, _ := json.MarshalIndent(object{ // plain data cannot fail
		"argv": append(command, "{connection_file}"), "display_name": "bdds", "language": "bdds", "interrupt_mode": "message",
	}, "", "  ")
	return string(text) + "\n"
}
