package aiger

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"bdds/proofout/fileio"
)

// symbols reads the names that follow the gates, up to the comments.
func (r *reader) symbols(h header, c *Circuit) error {
	c.InputNames, c.OutputNames = map[int]string{}, map[int]string{}
	ports := map[byte]struct {
		names        map[int]string
		first, count int
	}{
		'i': {c.InputNames, 0, h.inputs},
		'l': {map[int]string{}, 0, h.latches},
		'c': {map[int]string{}, 0, h.constraints},
		'o': {c.OutputNames, 0, h.outputs - h.bad},
		'b': {c.OutputNames, h.outputs - h.bad, h.bad},
	}
	for {
		line, err := r.bytes.ReadString('\n')
		ended := errors.Is(err, io.EOF)
		if err != nil && !ended {
			return err
		}
		r.line++
		// ABC puts binary data right after the `c` that begins the comments.
		line = strings.TrimSpace(line)
		namesConstraint := h.constraints > 0 && len(line) > 1 && line[1] >= '0' && line[1] <= '9'
		if strings.HasPrefix(line, "c") && !namesConstraint || line == "" && ended {
			break
		} else if line == "" {
			continue
		}
		symbol := strings.Fields(line)[0]
		kind := ports[symbol[0]]
		k, wrong := strconv.Atoi(symbol[1:])
		if wrong != nil || k < 0 || k >= kind.count || kind.names[kind.first+k] != "" {
			c.Warning = &fileio.Diagnostic{File: r.name, Line: r.line, Warning: true,
				Message: fmt.Sprintf("%.40q follows the last gate that the header counts, and names no further port: the rest of the file is left out", line)}
			break
		}
		kind.names[kind.first+k] = strings.TrimSpace(line[len(symbol):])
	}
	return nil
}
