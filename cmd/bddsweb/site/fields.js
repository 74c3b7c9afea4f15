// The prompt and the editor. Each is a textarea with clear text, over a coloured copy.
import { $, build } from "./dom.js";
import { keep, recall } from "./storage.js";

// A subclass has the question to ask about its text, and judges the reply.
class Field {
	#asking = false;

	// ask answers a request at once, or with {} if the interpreter cannot. changed gets each new text.
	constructor(area, ask, changed) {
		Object.assign(this, { area, ask, changed, copy: area.previousElementSibling });
		area.addEventListener("input", () => this.paint());
	}

	get before() { return this.area.value.slice(0, this.area.selectionStart); }
	get after() { return this.area.value.slice(this.area.selectionEnd); }

	set(before, after = "") {
		this.area.value = before + after;
		this.area.setSelectionRange(before.length, before.length);
		this.paint();
	}

	// insert types text, so that the browser can undo it.
	insert(text) { document.execCommand("insertText", false, text); }

	breakLine() {
		const line = this.before.split("\n").at(-1);
		this.insert("\n" + indentAfter(line));
	}

	// paint shows the text at once, and its colours when they come. It asks one question at a time.
	async paint() {
		this.changed(this.area.value);
		this.#patch(this.area.value + "\n");
		if (this.#asking) return;
		this.#asking = true;
		let text, reply;
		do reply = await this.ask({ do: this.question, text: text = this.area.value });
		while (text != this.area.value);
		this.#asking = false;
		this.copy.replaceChildren(build(reply.painted ?? { text }), "\n");
		this.judge(text, reply);
	}

	// patch changes just the part of the copy that differs, so that the rest keeps its colours meanwhile.
	#patch(text) {
		const old = this.copy.textContent, most = Math.min(old.length, text.length) - 1;
		if (most < 0) return this.copy.append(text);
		let head = 0, tail = 0;
		while (head < most && old[head] == text[head]) head++;
		while (head + tail <= most && old.at(-1 - tail) == text.at(-1 - tail)) tail++;
		const texts = document.createTreeWalker(this.copy, NodeFilter.SHOW_TEXT);
		for (let at = 0, added = text.slice(head, text.length - tail); texts.nextNode();) {
			const node = texts.currentNode, from = Math.max(head - at, 0), to = old.length - tail - at;
			at += node.length;
			if (from >= node.length || to < 0) continue;
			node.replaceData(from, to - from, added);
			added = "";
		}
	}
}

const indentAfter = line => line.match(/^[ \t]*/)[0] + (/[{[(]\s*$/.test(line) ? "    " : "");

export class Editor extends Field {
	question = "review";

	constructor(area, ask, changed, run) {
		super(area, ask, changed);
		area.onkeydown = event => {
			if (event.key != "Enter" || event.isComposing) return;
			event.preventDefault();
			if (event.ctrlKey || event.metaKey) run();
			else this.breakLine();
		};
	}

	judge(_, { mistakes }) { $("mistakes").replaceChildren(...mistakes?.children.map(build) ?? []); }

	select(line) {
		const lines = this.area.value.split("\n"), start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
		this.area.focus({ preventScroll: true });
		this.area.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
		this.area.closest(".scroll").scrollTop = (line - 3) * parseFloat(getComputedStyle(this.area).lineHeight);
	}
}

export class Prompt extends Field {
	question = "paint";
	#age = 0; // of the command that is shown; 0 is the one being typed
	#draft = "";
	#menu = null; // the completions on show
	#keys = Promise.resolve(); // Enter waits for an answer, and what is entered next waits for that

	constructor(area, ask, changed, submit) {
		super(area, ask, changed);
		this.submit = submit;
		area.addEventListener("input", () => this.#offer(null));
		area.onkeydown = event => { if (!event.isComposing && this.#press(event) !== false) event.preventDefault(); };
		area.addEventListener("beforeinput", event => { // a phone's keyboard may send no key
			if (event.inputType != "insertLineBreak") return;
			event.preventDefault();
			this.#enter();
		});
		$("choices").onclick = ({ target }) => { if (target.dataset.index) this.#choose(Number(target.dataset.index)); };
	}

	// press returns false for a key that is the browser's.
	#press({ key, shiftKey, altKey }) {
		switch (key) {
		case "Enter":
			return shiftKey || altKey ? this.breakLine() : this.#enter();
		case "Tab": // with nothing to complete it moves on, so that the keyboard is never trapped
			if (this.#menu) return this.#choose(shiftKey ? Math.max(this.#menu.chosen, 0) - 1 : this.#menu.chosen + 1);
			return !shiftKey && this.before.trim() != "" && this.complete();
		case "Escape":
			if (this.#menu) this.#offer(null);
			else if (!$("awaited").hidden) this.cancel();
			return false;
		case "ArrowUp":
			return !this.before.includes("\n") && this.browse(+1);
		case "ArrowDown":
			return !this.after.includes("\n") && this.browse(-1);
		}
		return false;
	}

	#enter() {
		const line = this.area.value;
		this.#offer(null);
		this.set("");
		this.#keys = this.#keys.then(async () => {
			const { incomplete } = await this.ask({ do: "paint", text: line });
			if (incomplete && !/\n\s*\n\s*$/.test(line)) return this.set(line + "\n" + indentAfter(line.split("\n").at(-1)) + this.area.value);
			this.#remember(line);
			this.submit(line);
		});
	}

	#remember(line) {
		const history = recall("history", []); // another tab may have added to it
		if (line.trim() && line != history.at(-1)) keep("history", [...history.slice(-499), line]);
		this.#age = 0;
	}

	// cancel drops an input that awaits more. The history keeps it.
	cancel() {
		this.#remember(this.area.value.trimEnd());
		this.set("");
	}

	judge(text, { incomplete }) { $("awaited").hidden = !incomplete || !text.includes("\n"); }

	browse(older) {
		const history = recall("history", []);
		if (this.#age == 0) this.#draft = this.area.value;
		this.#age = Math.max(0, Math.min(this.#age + older, history.length));
		this.#offer(null);
		this.set(this.#age ? history.at(-this.#age) : this.#draft);
	}

	async complete() {
		const { before, after } = this, { head, shared = "", choices } = await this.ask({ do: "complete", text: before });
		if (!choices || before != this.before) return;
		this.set(head + shared, after);
		this.#offer(choices.length > 1 ? { head, after, choices, chosen: -1 } : null);
	}

	#offer(menu) {
		this.#menu = menu;
		$("choices").replaceChildren(...(menu?.choices ?? []).map((text, index) => {
			const choice = build({ text, class: index == menu.chosen ? "chosen" : "" });
			choice.dataset.index = index;
			return choice;
		}));
		$("choices").querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
	}

	#choose(index) {
		const { head, after, choices } = this.#menu, chosen = (index + choices.length) % choices.length;
		this.set(head + choices[chosen], after);
		this.#offer({ ...this.#menu, chosen });
		this.area.focus();
	}
}
