//go:build js && wasm

// Command wasm is the playground's interpreter. It runs in site/worker.js, and
// the two exchange the messages of package play as JSON.
package main

import (
	"encoding/json"
	"runtime/debug"
	"syscall/js"

	"bdds/cmd/bddsweb/internal/play"
)

// memory is what a command may take. A phone allows a page little more.
const memory = 512 << 20

func main() {
	debug.SetMemoryLimit(memory * 5 / 4) // WebAssembly never gives memory back, so garbage must not pile up
	playground := play.New(play.Host{Send: send[play.Event], Yield: yield, Memory: memory})
	js.Global().Call("ready", js.FuncOf(func(_ js.Value, args []js.Value) any {
		id, text := args[0].Int(), args[1].String()
		go func() { // a callback must not block
			var request play.Request
			if err := json.Unmarshal([]byte(text), &request); err != nil {
				panic(err) // the page writes the requests
			}
			send(reply{id, playground.Handle(request)})
		}()
		return nil
	}))
	select {}
}

type reply struct {
	ID    int        `json:"id"`
	Reply play.Reply `json:"reply"`
}

func send[M play.Event | reply](message M) {
	text, _ := json.Marshal(message) // these types always encode
	js.Global().Call("send", string(text))
}

// yield waits for a turn of the worker's event loop. A sleep would not do: it may end before all goroutines are idle.
func yield() {
	turned := make(chan struct{})
	wake := js.FuncOf(func(js.Value, []js.Value) any {
		close(turned)
		return nil
	})
	defer wake.Release()
	js.Global().Call("setTimeout", wake)
	<-turned
}
