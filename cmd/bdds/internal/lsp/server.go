// Package lsp is a language server: it speaks the Language Server Protocol to an
// editor, and answers from a [front.Draft]. It never runs a script.
//
// The few messages that it needs are declared here, since a library for the whole protocol weighs 4 MB.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"bdds/cmd/bdds/internal/guard"
)

// The error codes of JSON-RPC.
const (
	parseError     = -32700
	invalidRequest = -32600
	methodNotFound = -32601
	invalidParams  = -32602
	internalError  = -32603
)

// A message is a request, a response, or a notification, which has no ID.
type message struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   *refusal        `json:"error,omitempty"`
}

type refusal struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

func (r *refusal) Error() string { return r.Message }

// params has the fields of all the messages that the server reads.
type params struct {
	TextDocument struct {
		URI, Text string
		Version   int
	}
	ContentChanges []struct {
		Text  string
		Range *span
	}
	Position position
}

type server struct {
	out       io.Writer
	documents map[string]*document // by URI
	shutDown  bool
}

// Serve answers an editor until it says `exit`, or its input ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	s := server{out: out, documents: map[string]*document{}}
	for reader := bufio.NewReader(in); ; {
		body, err := readBody(reader)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		var m message
		switch err = json.Unmarshal(body, &m); {
		case err != nil:
			err = s.send(message{ID: encode(nil), Error: &refusal{parseError, err.Error()}})
		case m.Method == "exit" && s.shutDown:
			return nil
		case m.Method == "exit":
			return errors.New("the editor said `exit` before `shutdown`")
		case m.Method != "":
			err = s.receive(ctx, m)
		}
		if err != nil {
			return err
		}
	}
}

// readBody reads the headers of a message, and returns what follows them.
func readBody(in *bufio.Reader) ([]byte, error) {
	var length int64
	for {
		line, err := in.ReadString('\n')
		if err != nil {
			return nil, err
		}
		name, value, isHeader := strings.Cut(line, ":")
		if strings.EqualFold(name, "Content-Length") {
			length, _ = strconv.ParseInt(strings.TrimSpace(value), 10, 32) // a wrong one is none
		} else if !isHeader && length <= 0 {
			return nil, errors.New("a message has no Content-Length: `bdds lsp` is for an editor to start")
		} else if !isHeader {
			return io.ReadAll(io.LimitReader(in, length))
		}
	}
}

func encode(v any) json.RawMessage {
	text, _ := json.Marshal(v) // our types all can be
	return text
}

func (s *server) send(m message) error {
	m.Version = "2.0"
	body := encode(m)
	_, err := fmt.Fprintf(s.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	return err
}

// receive handles a message. It fails only if it cannot write: one bad message must not cost the editor its server.
func (s *server) receive(ctx context.Context, m message) error {
	var result json.RawMessage
	err := guard.Catch(func() (err error) {
		var p params
		if m.Params != nil && json.Unmarshal(m.Params, &p) != nil {
			return &refusal{invalidParams, "these are not the parameters of " + m.Method}
		}
		if m.ID == nil {
			return s.notice(ctx, m.Method, p)
		}
		result, err = s.answer(m.Method, p)
		return err
	})
	refused, ok := errors.AsType[*refusal](err)
	if err != nil && !ok {
		refused = &refusal{internalError, err.Error()}
	}
	if m.ID != nil {
		return s.send(message{ID: m.ID, Result: result, Error: refused})
	} else if refused != nil {
		return s.send(message{Method: "window/logMessage", Params: encode(map[string]any{"type": 1, "message": refused.Message})})
	}
	return nil
}

const capabilities = `{"serverInfo": {"name": "bdds"}, "capabilities": {
	"positionEncoding": "utf-16", "textDocumentSync": {"openClose": true, "change": 1, "save": true},
	"completionProvider": {}, "hoverProvider": true, "definitionProvider": true, "documentFormattingProvider": true}}`

func (s *server) answer(method string, p params) (json.RawMessage, error) {
	d := s.documents[p.TextDocument.URI]
	var question func() json.RawMessage
	switch method {
	case "initialize":
		return json.RawMessage(capabilities), nil
	case "shutdown":
		s.shutDown = true
		return encode(nil), nil
	case "textDocument/completion":
		question = func() json.RawMessage { return encode(d.complete(p.Position)) }
	case "textDocument/hover":
		question = func() json.RawMessage { return encode(d.hover(p.Position)) }
	case "textDocument/definition":
		question = func() json.RawMessage { return encode(d.definition(p.Position)) }
	case "textDocument/formatting":
		question = func() json.RawMessage { return encode(d.format()) }
	default:
		return nil, &refusal{methodNotFound, "there is no method " + method}
	}
	if s.shutDown {
		return nil, &refusal{invalidRequest, "the server has shut down"}
	} else if d == nil {
		return encode(nil), nil
	}
	return question(), nil
}

func (s *server) notice(ctx context.Context, method string, p params) error {
	uri, text, version := p.TextDocument.URI, p.TextDocument.Text, p.TextDocument.Version
	switch method {
	case "textDocument/didOpen":
		return s.check(ctx, uri, text, version)
	case "textDocument/didChange":
		if d := s.documents[uri]; d != nil {
			text = d.Text()
		}
		for _, change := range p.ContentChanges {
			if r := change.Range; r != nil { // some editors send one although we ask for whole texts
				start := offsetOf(text, r.Start)
				change.Text = text[:start] + change.Text + text[max(start, offsetOf(text, r.End)):]
			}
			text = change.Text
		}
		return s.check(ctx, uri, text, version)
	case "textDocument/didSave": // the others may include it
		for other, d := range s.documents {
			if other != uri && strings.Contains(d.Text(), "include") {
				if err := s.check(ctx, other, d.Text(), d.version); err != nil {
					return err
				}
			}
		}
	case "textDocument/didClose":
		delete(s.documents, uri)
		return s.publish(uri, version, []diagnostic{})
	}
	return nil
}

func (s *server) check(ctx context.Context, uri, text string, version int) error {
	d, err := newDocument(ctx, uri, text, version)
	if err != nil {
		return err
	}
	s.documents[uri] = d
	return s.publish(uri, version, d.diagnostics())
}

func (s *server) publish(uri string, version int, diagnostics []diagnostic) error {
	return s.send(message{Method: "textDocument/publishDiagnostics", Params: encode(struct {
		URI         string       `json:"uri"`
		Version     int          `json:"version,omitempty"`
		Diagnostics []diagnostic `json:"diagnostics"`
	}{uri, version, diagnostics})})
}
