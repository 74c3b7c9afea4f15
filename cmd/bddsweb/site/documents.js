// Which document is open: the list, and the links, examples, lessons and files that begin one.
import { $, build, button, notify } from "./dom.js";
import { Doc, digest, migrate, tab } from "./storage.js";
import { complain, remark } from "./transcript.js";

const packed = String.raw`(\.(gz|bz2|xz|lzma|zst|txt))?$`;
const scriptFile = new RegExp(String.raw`\.bdds` + packed, "i"), formulaFile = new RegExp(String.raw`\.(w?cnf|q?dimacs|opb|knf|xnf)` + packed, "i");
const quote = text => `"${text.replaceAll('"', '""')}"`;
const counted = (n, noun) => `${n} ${noun}${n == 1 ? "" : "s"}`;

// A link's script stands after the #, which no server sees. It only ever goes into the editor.
const linked = () => new URLSearchParams(location.hash.slice(1)).get("script")?.replace(/\r\n?/g, "\n");

// linkTo ends the link in a letter or a digit: mail programs take other characters for the sentence's.
export function linkTo(script) {
	const query = String(new URLSearchParams({ script })).replace(/[-+*._]$/, last => "%" + (last == "+" ? "20" : last.charCodeAt(0).toString(16)));
	return new URL("#" + query, location).href;
}

const titleOf = script => script.match(/^\s*#+ *(\S.{0,59})/u)?.[1].replace(/\.(\s.*)?$/, "") || "Exercise";

export class Documents {
	current;
	#page;

	// page has show(doc), resume(journal) and look().
	constructor(page) {
		this.#page = page;
		Doc.onchange = () => this.current && this.#label();
	}

	async start() {
		await Doc.unstash();
		await migrate();
		const all = await Doc.all(), own = all.find(doc => doc.id == tab.id);
		if (linked() != null) await this.followLink(own);
		else await this.#show(own ?? (tab.id ? null : all[0]) ?? new Doc());
	}

	#label() {
		tab.id = this.current.id;
		$("name").textContent = this.current.name;
		document.title = `${this.current.name} · bdds playground`;
	}

	async #show(doc) {
		const missing = await doc.load(), script = linked();
		if (script != null && doc.origin != digest(script)) history.replaceState(null, "", location.pathname + location.search);
		this.current = doc;
		this.#label();
		for (const topic of ["returned", "copy"]) notify(topic);
		notify("missing", missing.length ? `The browser has not kept ${missing.join(", ")}: open it again.` : null);
		this.#page.show(doc);
		$("shared").hidden = linked() !== doc.script || doc.sessions.length > 0;
	}

	// create makes a document whose session begins with a command, if one is given.
	async #create({ name, command, files = [], ...fields }) {
		const names = new Set((await Doc.all(this.current)).map(doc => doc.name)), doc = new Doc({ ...fields, name });
		for (let k = 2; names.has(doc.name); k++) doc.name = `${name} (${k})`;
		for (const file of files) doc.add(file);
		if (command) doc.sessions.push([{ do: "type", text: command, statements: -1, files: files.length }]);
		await doc.save();
		return doc;
	}

	async blank() { await this.#show(await this.#create({ name: "Untitled" })); }

	// begin returns to the document that came from this script or command, or else makes it.
	async begin({ name, script = "", command = "" }, preferred = this.current) {
		const origin = digest(script + command), fresh = async () => this.#show(await this.#create({ name, script, command, origin }));
		const known = [preferred, ...await Doc.all(this.current)].find(doc => doc?.origin == origin);
		if (!known) return fresh();
		if (known != this.current) await this.#show(known);
		if (known.script != script || known.sessions.flat().length > (command ? 1 : 0)) notify("returned", "This is your work so far.", "Begin again, in a new document", fresh);
	}

	async followLink(preferred) {
		const script = linked();
		if (script != null) await this.begin({ name: titleOf(script), script }, preferred);
	}

	// open gives each script a document, or else each formula, with the other files in it.
	// Data, and a formula that the script names, go to the open document; with here set, everything does.
	async open(chosen, here) {
		const files = [], doc = this.current;
		for (const file of chosen) {
			if (file.size > 32 << 20) complain(`${file.name} is larger than 32 MB: use the bdds program for it`);
			else await file.arrayBuffer().then(buffer => files.push({ name: file.name, bytes: new Uint8Array(buffer) }), error => complain(`${file.name}: ${error.message}`));
		}
		const foreign = files.filter(({ name }) => !here && !doc.script.includes(quote(name)));
		const scripts = foreign.filter(({ name }) => scriptFile.test(name)), formulas = foreign.filter(({ name }) => formulaFile.test(name));
		let made;
		for (const { name, bytes } of scripts) {
			const text = new TextDecoder().decode(bytes), named = doc.files.filter(file => file.bytes && file == doc.file(file.name) && text.includes(quote(file.name)));
			made = await this.#create({ name, unread: name, files: [...named, ...files] });
		}
		for (const formula of scripts.length ? [] : formulas) {
			made = await this.#create({ name: formula.name, command: "load " + quote(formula.name), files: files.filter(file => file == formula || !formulas.includes(file)) });
		}
		if (made) return this.#show(made);
		if (files.length == 0) return;
		for (const file of files) doc.add(file);
		await doc.save();
		remark(`Commands can now read ${files.map(({ name }) => quote(name)).join(", ")}.`);
		notify("missing");
		this.#page.look();
	}

	async list() {
		const { current } = this, earlier = current.sessions.slice(0, -1).reverse();
		$("list").replaceChildren(...(await Doc.all(current)).map(doc => this.#row(doc)));
		$("sessions").replaceChildren(...earlier.length ? [build({ tag: "h3", text: `Earlier sessions of “${current.name}”` })] : [], ...earlier.map(journal =>
			item(journal.at(-1).do == "run" ? "a run of the script" : "… " + journal.at(-1).text.slice(0, 80), counted(journal.length, "input"), () => this.#page.resume(journal))));
		if (!$("shelf").open) $("shelf").showModal();
	}

	#row(doc) {
		const row = build({ tag: "div", class: doc == this.current ? "entry present" : "entry" }), names = new Set(doc.files.map(file => file.name));
		const about = [new Date(doc.changed).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }), counted(doc.sessions.at(-1)?.length ?? 0, "input"), ...names];
		row.append(item(doc.name, about.join(" · "), () => doc == this.current || this.#show(doc)),
			button("Rename", () => this.#rename(doc), { label: "Rename " + doc.name }), button("Delete", () => this.#delete(doc), { label: "Delete " + doc.name }));
		return row;
	}

	async #rename(doc) {
		const name = prompt("A new name for the document", doc.name)?.trim();
		if (!name) return;
		doc.name = name;
		await doc.save();
		this.#label();
		await this.list();
	}

	async #delete(doc) {
		if (!confirm(`Delete “${doc.name}”, with its sessions and files? This cannot be undone.`)) return;
		if (doc == this.current) await this.#show(new Doc());
		await doc.delete();
		await this.list();
	}
}

function item(title, about, onclick) {
	return button("", () => {
		$("shelf").close();
		onclick();
	}, { class: "item", children: [{ text: title }, { tag: "small", text: about }] });
}
