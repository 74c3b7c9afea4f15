// The prompt and the editor. Each is a textarea with clear text, over a coloured copy.
import { $, build, keep, recall } from "./dom.js";

class Field {
	// ask answers a request at once, or with {} if the interpreter cannot.
	constructor(area, ask) {
		Object.assign(this, { area, ask, copy: area.previousElementSibling });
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

	async paint() {
		const text = this.area.value;
		const show = node => { if (text == this.area.value) this.copy.replaceChildren(build(node), "\n"); };
		const late = setTimeout(show, 40, { text });
		const { painted } = await this.ask({ do: "paint", text });
		clearTimeout(late);
		show(painted ?? { text });
	}
}

const indentAfter = line => line.match(/^[ \t]*/)[0] + (/[{[(]\s*$/.test(line) ? "    " : "");

export class Editor extends Field {
	constructor(area, ask, run) {
		super(area, ask);
		area.addEventListener("input", () => keep("draft", area.value));
		area.onkeydown = event => {
			if (event.key != "Enter" || event.isComposing) return;
			event.preventDefault();
			if (event.ctrlKey || event.metaKey) run();
			else this.breakLine();
		};
	}

	select(line) {
		const lines = this.area.value.split("\n"), start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
		this.area.focus({ preventScroll: true });
		this.area.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
		this.area.closest(".scroll").scrollTop = (line - 3) * parseFloat(getComputedStyle(this.area).lineHeight);
	}
}

export class Prompt extends Field {
	#history = recall("history", []);
	#age = 0; // of the command that is shown; 0 is the one being typed
	#draft = "";
	#menu = null; // the completions on show
	#keys = Promise.resolve(); // Enter waits for an answer, and what is entered next waits for that

	constructor(area, ask, submit) {
		super(area, ask);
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
			this.#offer(null);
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
			if (incomplete) return this.set(line + "\n" + indentAfter(line.split("\n").at(-1)) + this.area.value);
			if (line.trim() && line != this.#history.at(-1)) keep("history", this.#history = [...this.#history.slice(-499), line]);
			this.#age = 0;
			this.submit(line);
		});
	}

	browse(older) {
		if (this.#age == 0) this.#draft = this.area.value;
		this.#age = Math.max(0, Math.min(this.#age + older, this.#history.length));
		this.#offer(null);
		this.set(this.#age ? this.#history.at(-this.#age) : this.#draft);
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
