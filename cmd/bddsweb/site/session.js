// Runs the open document in a worker, and keeps its journal: the inputs that lead to the present state.
//
// A journal in the document is only ever added to. A replay builds one of its own, and if that falls short
// and the reader goes on from it, it becomes a further session beside the whole one.
import { $, build } from "./dom.js";
import { Interpreter, compile } from "./interpreter.js";
import { keep, recall } from "./storage.js";
import { append, clear, columnsOf, complain, expire, offer, remark } from "./transcript.js";

let program;
const compiled = compile().then(module => { program = module; });

export class Session {
	#doc;
	#handlers;
	#interpreter;
	#journal = [];
	#replaying = false;
	#muted = false; // the replay's output is on the page already
	#queue = Promise.resolve();
	#jobs = 0;
	#stops = 0;
	#patience;
	#closed = false;

	// handlers takes the events that concern neither the journal nor the transcript.
	constructor(doc, handlers) {
		this.#doc = doc;
		this.#handlers = {
			...handlers,
			fresh: () => this.#fresh(),
			output: node => this.#muted || append(build(node)),
			clauses: last => this.#muted || expire(last),
			journal: entry => this.#note(this.#journal.push(entry)),
			statements: count => this.#note(this.#journal.at(-1).statements = count),
			adopt: file => {
				if (this.#interpreter.supplied == doc.files.length) this.#interpreter.supplied++;
				doc.add(file);
				doc.save();
			},
			solved: counts => {
				const before = recall("solved", []); // another tab may be further
				if (counts.some((count, i) => count > (before[i] ?? 0))) keep("solved", counts.map((count, i) => Math.max(count, before[i] ?? 0)));
			},
		};
		this.#start();
	}

	#start() {
		this.#interpreter?.end("replaced");
		this.#interpreter = program && new Interpreter(program, this.#handlers);
	}

	close() {
		this.#closed = true;
		this.#stops++;
		this.#interpreter?.end("closed");
	}

	#fresh() {
		if (this.#replaying) return;
		const before = this.#doc.sessions.at(-1);
		this.#journal = [];
		clear();
		if (before) offer("This is a new session.", "Go back to the one before", () => this.resume(before));
	}

	// note follows each change of the journal.
	#note() {
		this.#journal.at(-1).files = this.#interpreter.supplied;
		if (!this.#replaying) this.#makePresent();
	}

	// makePresent saves the journal as the last session. Of those that only ran the script, it spares just the one before.
	#makePresent() {
		const doc = this.#doc, before = doc.sessions.at(-1), onlyRan = journal => journal.length == 1 && journal[0].do == "run";
		if (before != this.#journal) {
			doc.sessions = [...doc.sessions.filter(journal => journal != this.#journal && (journal == before || !onlyRan(journal))), this.#journal];
		}
		doc.save();
	}

	// perform first hands the worker the files that the document had, or for a new request has.
	#perform({ files = Infinity, ...request }) {
		const interpreter = this.#interpreter, all = this.#doc.files;
		for (const file of all.slice(interpreter.supplied, files)) interpreter.supply(file);
		return interpreter.ask({ ...request, columns: columnsOf($("log")), beside: columnsOf($("picture")), solved: recall("solved", []), opened: all.map(file => file.name) });
	}

	// replay runs a journal in a worker that has run nothing, and reports whether all of it succeeded again.
	async #replay(entries, stops) {
		this.#journal = [];
		this.#replaying = true;
		try {
			for (const entry of entries) if (this.#stops == stops) await this.#perform(entry);
		} finally {
			this.#replaying = false;
		}
		const whole = entries.every(({ text, statements }, i) => this.#journal[i]?.text == text && [statements, -1].includes(this.#journal[i].statements));
		if (whole) this.#journal = entries;
		await this.#perform({ do: "look" });
		return whole;
	}

	// resume brings back one of the document's sessions. first is set while the worker is still new.
	resume(entries, first) {
		const stops = this.#stops;
		return this.#enqueue(async () => {
			const left = this.#journal;
			if (!first) {
				clear();
				this.#start();
				if (this.#doc.sessions.includes(left) && left != entries) offer("The earlier session is back.", "Return to the other", () => this.resume(left));
			}
			if (!await this.#replay(entries, stops).catch(error => this.#recover(error, true))) this.#offerAgain(entries);
			else if (entries.length && entries != this.#doc.sessions.at(-1)) this.#makePresent();
		}, true);
	}

	#offerAgain(entries) {
		if (!this.#closed) offer("The session did not run to its end. All of it is still kept.", "Run it again", () => this.resume(entries));
	}

	// recover brings the session back after the worker has ended. Should that end it again, it tries with less.
	async #recover(error, resuming) {
		if (this.#closed) return;
		clearTimeout(this.#patience);
		complain(/call stack|recursion/i.test(error.message) ? "the recursion is too deep for a browser"
			: /memory|alloc/i.test(error.message) ? "the page's memory has run out" : error.message);
		const all = this.#journal;
		let entries = all, whole;
		this.#muted = true;
		do {
			this.#start();
			whole = await this.#replay(entries, this.#stops).then(same => same && entries == all, () => false);
			if (this.#closed) return;
			if (this.#interpreter.ended && entries.length == 0) throw this.#interpreter.ended;
			entries = entries.slice(0, Math.min(this.#journal.length, entries.length - 1));
		} while (this.#interpreter.ended);
		this.#muted = false;
		if (resuming) return;
		if (whole) remark("The command was taken back, by running those before it again.");
		else this.#offerAgain(all);
		await this.#perform({ do: "look" });
	}

	// enqueue runs a job after those before it. Stop drops the jobs that wait, unless they are needed.
	#enqueue(job, needed) {
		const stops = this.#stops;
		this.#jobs++;
		document.body.ariaBusy = true;
		return this.#queue = this.#queue.then(async () => {
			await compiled;
			if (this.#closed || this.#stops != stops && !needed) return;
			if (!this.#interpreter) this.#start();
			await job().catch(error => this.#recover(error));
		}).catch(error => this.#closed || complain(`The interpreter cannot run here: ${error.message}`)).then(() => {
			clearTimeout(this.#patience);
			if (this.#closed) return;
			$("progress").textContent = "";
			document.body.ariaBusy = --this.#jobs > 0;
		});
	}

	send(request, needed) { return this.#enqueue(() => this.#perform(request), needed); }

	// assist answers at once, or with {} if the interpreter cannot.
	async assist(request) { return this.#interpreter?.ask(request).catch(() => ({})) ?? {}; }

	// stop asks first. Work that does not answer is ended with its worker.
	stop() {
		if (this.#jobs == 0 || !this.#interpreter) return;
		this.#stops++;
		this.assist({ do: "stop" });
		clearTimeout(this.#patience);
		this.#patience = setTimeout(() => this.#interpreter.end("stopped"), 5000);
	}
}
