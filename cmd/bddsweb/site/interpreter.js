// The page's end of the worker. The messages are those of internal/play/protocol.go.

// compile fetches the program once, for all workers to come.
export async function compile() {
	const response = await fetch("bdds.bin");
	if (!response.ok) throw new Error(`bdds.bin: ${response.status} ${response.statusText}`);
	const unpacked = new Response(response.body.pipeThrough(new DecompressionStream("gzip")));
	return WebAssembly.compile(await unpacked.arrayBuffer());
}

// An Interpreter is one worker. When that ends, its open and later requests fail.
export class Interpreter {
	#worker = new Worker("worker.js");
	#open = new Map();
	#serial = 0;
	ended = null;
	supplied = 0; // of the document's files

	// handlers has a function for each field of an event.
	constructor(program, handlers) {
		this.#worker.postMessage(program);
		this.#worker.onerror = event => {
			event.preventDefault();
			this.end(event.message ?? "the worker could not be loaded");
		};
		this.#worker.onmessage = ({ data }) => {
			if (data.reply) {
				this.#open.get(data.id)?.resolve(data.reply);
				this.#open.delete(data.id);
			} else if (!this.ended) {
				for (const [field, value] of Object.entries(data)) handlers[field](value);
			}
		};
	}

	ask(request) {
		return new Promise((resolve, reject) => {
			if (this.ended) return reject(this.ended);
			this.#open.set(++this.#serial, { resolve, reject });
			this.#worker.postMessage({ id: this.#serial, request });
		});
	}

	// supply puts a file into the worker's folder.
	supply({ name, bytes }) {
		this.supplied++;
		if (bytes) this.#worker.postMessage({ name, bytes }); // the browser may have lost it
	}

	end(reason) {
		this.ended ??= new Error(reason);
		this.#worker.terminate();
		for (const { reject } of this.#open.values()) reject(this.ended);
	}
}
