// Runs the interpreter. The first message brings the compiled program, and the others are files and requests.
// Whatever ends the program reaches the page as an error of this worker.
"use strict";
importScripts("wasm_exec.js", "files.js");

const started = new Promise(resolve => { self.ready = resolve; });

self.send = json => {
	const message = JSON.parse(json), file = folder.get(message.download);
	if (message.fresh) for (const written of folder.values()) written.leftOver = !written.supplied;
	if (file) message.download = new File([file.bytes.subarray(0, file.size)], message.download, { type: "application/octet-stream" });
	postMessage(message);
};

onunhandledrejection = event => reportError(event.reason);

onmessage = async ({ data: program }) => {
	onmessage = async ({ data }) => data.bytes ? supply(data) : (await started)(data.id, JSON.stringify(data.request));
	const go = new Go(), decoder = new TextDecoder();
	let complaint = "";
	fs.writeSync = (fd, bytes) => { complaint += decoder.decode(bytes); };
	go.env = { TMPDIR: "/" };
	// Go calls this whenever its memory has grown. Left to grow, it would take the whole page down.
	const imports = go.importObject.gojs, grown = imports["runtime.resetMemoryDataView"];
	imports["runtime.resetMemoryDataView"] = sp => {
		if (instance.exports.mem.buffer.byteLength > 1280 << 20) throw new Error("out of memory");
		grown(sp);
	};
	const instance = await WebAssembly.instantiate(program, go.importObject);
	await go.run(instance);
	console.error(complaint);
	throw new Error(complaint.split("\n")[0]);
};
