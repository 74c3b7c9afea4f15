// Package jupyter is a kernel for notebooks: it speaks Jupyter's messaging protocol, and runs each cell as prompt input.
//
// One goroutine has the session, and answers the shell's requests in order. The
// control channel and the heartbeat are answered beside it, so a running command can be stopped.
package jupyter

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"sync/atomic"

	"bdds/internal/front"
	"bdds/internal/layout"
	"bdds/lang"
)

// A Kernel serves the clients of one connection file.
type Kernel struct {
	Version string
	Log     io.Writer // is told of the messages that are dropped

	signer                                  signer
	shell, control, stdin, iopub, heartbeat socket

	interrupt atomic.Pointer[context.CancelCauseFunc] // of the last cell
	output    *front.Transcript                       // of the running cell
	count     int                                     // of the cells that have run
}

// An Evaluator runs one input on the session.
type Evaluator = func(ctx context.Context, input lang.Input, after func(lang.Verdict)) error

// Listen opens the sockets that a connection file names, and no others. The caller must Close the kernel.
func (k *Kernel) Listen(connectionFile string) error {
	text, err := os.ReadFile(connectionFile)
	if err != nil {
		return err
	}
	c := struct {
		Transport, IP, Key string
		Scheme             string `json:"signature_scheme"`
		Shell              int    `json:"shell_port"`
		Control            int    `json:"control_port"`
		Stdin              int    `json:"stdin_port"`
		IOPub              int    `json:"iopub_port"`
		Heartbeat          int    `json:"hb_port"`
	}{Transport: "tcp", Scheme: "hmac-sha256"}
	switch err := json.Unmarshal(text, &c); {
	case err != nil:
		return fmt.Errorf("%s: this is no connection file: %w", connectionFile, err)
	case c.IP == "" || min(c.Shell, c.Control, c.Stdin, c.IOPub, c.Heartbeat) <= 0:
		return fmt.Errorf("%s: a connection file needs an address and five ports", connectionFile)
	case c.Scheme != "hmac-sha256" && c.Key != "":
		return fmt.Errorf("%s: the signature scheme must be hmac-sha256, not %q", connectionFile, c.Scheme)
	case c.Transport != "tcp" && c.Transport != "ipc":
		return fmt.Errorf("%s: the transport must be tcp or ipc, not %q", connectionFile, c.Transport)
	}
	k.signer.key, k.signer.session = []byte(c.Key), rand.Text()
	for s, port := range map[*socket]int{&k.shell: c.Shell, &k.control: c.Control, &k.stdin: c.Stdin, &k.iopub: c.IOPub, &k.heartbeat: c.Heartbeat} {
		network, address := "tcp", net.JoinHostPort(c.IP, strconv.Itoa(port))
		if c.Transport == "ipc" {
			network, address = "unix", fmt.Sprint(c.IP, "-", port)
		}
		if s.listener, err = net.Listen(network, address); err != nil {
			return err
		}
	}
	return nil
}

// Close stops listening.
func (k *Kernel) Close() {
	for _, s := range []*socket{&k.shell, &k.control, &k.stdin, &k.iopub, &k.heartbeat} {
		if s.listener != nil {
			s.listener.Close()
		}
	}
}

// Show shows a result under the running cell. It suits [lang.Options.Output].
func (k *Kernel) Show(result lang.Result) {
	if k.output != nil {
		k.output.Add(result)
	}
}

// Serve answers requests until one asks for the shutdown, or ctx ends. The session must show its results through Show.
func (k *Kernel) Serve(ctx context.Context, session *lang.Session, eval Evaluator) {
	ctx, shutDown := context.WithCancel(ctx)
	defer shutDown()
	queue := make(chan *request, 1024)
	ignore := func(*peer, [][]byte) {}
	go k.heartbeat.serve("REP", (*peer).send)
	go k.iopub.serve("PUB", ignore)
	go k.stdin.serve("ROUTER", ignore)
	go k.shell.serve("ROUTER", k.opened(func(r *request) { queue <- r }))
	go k.control.serve("ROUTER", k.opened(func(r *request) { k.reply(r, func() object { return k.govern(r) }, shutDown) }))
	for {
		select {
		case <-ctx.Done():
			return
		case r := <-queue:
			var behind []*request // what was waiting when a cell failed
			k.reply(r, func() object {
				if r.kind != "execute_request" {
					return k.assist(r, front.Typing{Session: session})
				}
				content := k.execute(ctx, r, eval)
				for content["status"] != "ok" && r.content.StopOnError && len(queue) > 0 {
					behind = append(behind, <-queue)
				}
				return content
			}, shutDown)
			for _, r := range behind {
				k.reply(r, func() object { return k.assist(r, front.Typing{Session: session}) }, shutDown)
			}
		}
	}
}

// opened passes on the messages that are whole and rightly signed.
func (k *Kernel) opened(handle func(*request)) func(*peer, [][]byte) {
	return func(from *peer, frames [][]byte) {
		if r, err := k.signer.open(from, frames); err != nil {
			fmt.Fprintln(k.Log, "bdds: a message was dropped:", err)
		} else {
			handle(r)
		}
	}
}

func (k *Kernel) publish(parent *request, kind string, content object) {
	k.iopub.broadcast(k.signer.seal([][]byte{[]byte(kind)}, kind, parent, content))
}

// reply sends what answer gives, if anything, between the two changes of status by which a client knows a request's outputs.
func (k *Kernel) reply(r *request, answer func() object, shutDown func()) {
	k.publish(r, "status", object{"execution_state": "busy"})
	if content := answer(); content != nil {
		r.from.send(k.signer.seal(r.route, strings.TrimSuffix(r.kind, "request")+"reply", r, content))
	}
	k.publish(r, "status", object{"execution_state": "idle"})
	if r.kind == "shutdown_request" {
		shutDown()
	}
}

// govern answers the requests that do not need the session.
func (k *Kernel) govern(r *request) object {
	switch r.kind {
	case "kernel_info_request":
		return object{"status": "ok", "protocol_version": protocolVersion, "implementation": "bdds", "implementation_version": k.Version,
			"banner":        "bdds " + k.Version + `. Run "help" or "tutorial".`,
			"language_info": object{"name": "bdds", "version": k.Version, "mimetype": "text/x-bdds", "file_extension": ".bdds", "pygments_lexer": "text"}}
	case "interrupt_request":
		if cancel := k.interrupt.Load(); cancel != nil {
			(*cancel)(errors.New("interrupted"))
		}
		return object{"status": "ok"}
	case "shutdown_request":
		return object{"status": "ok", "restart": r.content.Restart}
	case "comm_info_request":
		return object{"status": "ok", "comms": object{}}
	case "history_request":
		return object{"status": "ok", "history": []string{}}
	}
	return nil
}

// assist answers the requests that run nothing. The protocol counts a cursor's place in code points.
func (k *Kernel) assist(r *request, typing front.Typing) object {
	code := []rune(r.content.Code)
	cursor := min(max(r.content.CursorPos, 0), len(code))
	head := string(code[:cursor])
	switch r.kind {
	case "execute_request":
		return object{"status": "aborted", "execution_count": k.count}
	case "complete_request":
		word, choices := typing.Complete(head)
		return object{"status": "ok", "matches": append([]string{}, choices...), "cursor_start": cursor - len([]rune(word)), "cursor_end": cursor, "metadata": object{}}
	case "inspect_request":
		topics, data := typing.Help(r.content.Code, len(strings.TrimSuffix(head, "("))), object{}
		if len(topics) > 0 {
			data = object{"text/plain": plainHelp(topics), "text/markdown": front.Markdown(topics)}
		}
		return object{"status": "ok", "found": len(topics) > 0, "data": data, "metadata": object{}}
	case "is_complete_request":
		if typing.Incomplete(r.content.Code) {
			return object{"status": "incomplete", "indent": strings.Repeat("    ", max(0, typing.Depth(r.content.Code)))}
		}
		return object{"status": "complete"}
	}
	return k.govern(r)
}

// execute runs a cell, up to its first statement that fails.
func (k *Kernel) execute(ctx context.Context, r *request, eval Evaluator) object {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	k.interrupt.Store(&cancel)
	publish := func(string, object) {}
	if !r.content.Silent {
		k.count++
		publish = func(kind string, content object) { k.publish(r, kind, content) }
	}
	publish("execute_input", object{"code": r.content.Code, "execution_count": k.count})
	page := layout.Page{Named: strings.ContainsAny(strings.TrimSpace(r.content.Code), "\n;")}
	show := func(result lang.Result) { publish(display(page, result)) }
	k.output = &front.Transcript{Show: show, Gap: func(note string) {
		show(lang.Text{Lines: []lang.Line{{{Text: note, Style: lang.StyleFaint}}}})
	}}
	err := eval(ctx, lang.Input{File: fmt.Sprintf("<cell %d>", k.count), Text: r.content.Code}, func(lang.Verdict) {})
	k.output.Close()
	k.output = nil
	if err == nil {
		return object{"status": "ok", "execution_count": k.count, "user_expressions": object{}, "payload": []string{}}
	}
	content := failure(front.FailureOf(err))
	publish("error", content)
	content["status"], content["execution_count"] = "error", k.count
	return content
}
