// What the browser keeps: documents and their files in IndexedDB, and settings in localStorage.
//
// No write replaces a record. It adds a version under a new key, and deletes the one that it began from.
// So when two tabs change one document, both versions stay, and neither tab needs a lock.
import { notify } from "./dom.js";

const site = `bdds ${new URL(".", location).pathname} `; // a host may have several copies
const firstFormat = "bdds."; // had one draft and one journal for the whole host. It is read, and never changed
const unique = () => crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);

// attempt is for the calls of a storage that may be full or forbidden.
function attempt(call) {
	try {
		return call();
	} catch {
		return undefined;
	}
}

const read = key => attempt(() => JSON.parse(localStorage.getItem(key)));
const unkept = new Map(); // settings that last for this visit only

export const recall = (key, otherwise) => unkept.get(key) ?? read(site + key) ?? read(firstFormat + key) ?? otherwise;

export function keep(key, value) {
	try {
		localStorage.setItem(site + key, JSON.stringify(value));
		unkept.delete(key);
	} catch (error) {
		if (unkept.size == 0) notify("settings", `${cause(error)}, so the history and the lessons' progress are not kept.`);
		unkept.set(key, value);
	}
}

const cause = error => error?.name == "QuotaExceededError" ? "The browser's storage is full" : "The browser refuses its storage to this page";

let connection;
function connect() {
	return new Promise((resolve, reject) => {
		const request = indexedDB.open(site.trim(), 1);
		request.onupgradeneeded = () => {
			request.result.createObjectStore("documents", { keyPath: "version" });
			request.result.createObjectStore("files");
		};
		request.onerror = () => reject(request.error);
		request.onsuccess = () => resolve(Object.assign(request.result, { onversionchange: () => request.result.close() }));
	});
}

// transact makes a list of requests, all or none, and returns their results.
async function transact(mode, requestsOf) {
	const begin = database => database.transaction(["documents", "files"], mode);
	// A browser closes the connection when the site's data is cleared, or the page has long been hidden.
	const transaction = attempt(() => begin(connection)) ?? begin(connection = await connect());
	const requests = requestsOf(transaction.objectStore("documents"), transaction.objectStore("files"));
	await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: () => reject(transaction.error) }));
	return requests.map(request => request.result);
}

const unsaved = new Set(); // documents of which the database lacks something
const stashKey = site + "unsaved ";

// A Doc is one piece of work.
export class Doc {
	id = unique();
	name = "Untitled";
	origin = null; // stands for the link, example or lesson that it began from
	script = "";
	unread = null; // the file that the script is yet to be read from
	typed = ""; // at the prompt, and not yet entered
	sessions = []; // journals, the present one last
	files = []; // { name, key, bytes }; only ever added to, since a journal counts on the earlier ones
	changed = 0;
	replaces = []; // the versions that the next write deletes; at most one of them exists
	stored = false; // one of them did exist, so if none does, another tab has been at it

	static onchange = () => {};
	#writer = unique(); // begins the keys of the versions that this object writes
	#serial = 0;
	#dirty = false;
	#writing = null;
	#failure = null;

	constructor(fields) { Object.assign(this, fields); }

	// file returns the latest file of a name.
	file(name) { return this.files.findLast(file => file.name == name); }

	add({ name, bytes }) { this.files.push({ name, bytes, key: unique(), unsaved: true }); }

	// save never fails: what cannot be kept stays in memory, and is said on the page.
	save() {
		this.changed = Date.now();
		this.#dirty = true;
		unsaved.add(this);
		return this.#writing ??= this.#flush();
	}

	#record() {
		return { ...this, version: `${this.#writer}.${this.#serial + 1}`, files: this.files.map(({ name, key }) => ({ name, key })) };
	}

	async #flush() {
		while (this.#dirty) {
			this.#dirty = false;
			// Each file goes by itself, so that one that does not fit costs nothing else.
			const files = this.files.filter(file => file.unsaved && !file.failure).map(file =>
				transact("readwrite", (_, files) => [files.put(file.bytes, file.key)]).then(() => { file.unsaved = false; }, error => { file.failure = error; }));
			this.#failure = await this.#write().then(() => null, error => error);
			await Promise.all(files);
		}
		this.#writing = null;
		if (!this.#failure) attempt(() => localStorage.removeItem(stashKey + this.#writer));
		if (!this.#failure && !this.files.some(file => file.unsaved)) unsaved.delete(this);
		Doc.#report();
	}

	async #write() {
		const record = this.#record(), before = this.replaces;
		this.#serial++;
		this.replaces = [...before, record.version];
		const results = await transact("readwrite", documents =>
			[...before.map(key => documents.count(key)), ...before.map(key => documents.delete(key)), documents.put(record)],
		).catch(error => { this.replaces = before; throw error; });
		this.replaces = [record.version];
		const overtaken = this.stored && !results.includes(1);
		this.stored = true;
		if (!overtaken) return;
		Object.assign(this, { id: unique(), name: this.name + " (copy)" });
		for (const file of this.files) file.unsaved = Boolean(file.bytes); // they may have been deleted with it
		this.#dirty = true;
		notify("copy", `Another tab has changed or deleted this document. Nothing is overwritten: this tab goes on in “${this.name}”.`);
		Doc.onchange();
	}

	static #report() {
		const lost = [...unsaved].flatMap(doc => doc.#failure ? [{ name: doc.name, failure: doc.#failure }] : doc.files.filter(file => file.failure));
		const names = lost.map(({ name }) => `“${name}”`).join(", ");
		notify("storage", lost.length ? `${cause(lost[0].failure)}. Not saved: ${names}. Download what you need before you leave, or delete other documents.` : null,
			"Try again", Doc.retry);
	}

	static retry() {
		for (const doc of unsaved) {
			for (const file of doc.files) file.failure = null;
			doc.save();
		}
	}

	// load fetches the files, and returns the names of those that the browser has not kept.
	async load() {
		const wanted = this.files.filter(file => !file.bytes);
		const found = await transact("readonly", (_, files) => wanted.map(file => files.get(file.key))).catch(() => []);
		wanted.forEach((file, i) => { file.bytes = found[i]; });
		return wanted.filter(file => !file.bytes && file == this.file(file.name)).map(file => file.name);
	}

	// delete also drops the files that no other document has.
	async delete() {
		await this.#writing;
		unsaved.delete(this);
		attempt(() => localStorage.removeItem(stashKey + this.#writer));
		await transact("readwrite", documents => this.replaces.map(key => documents.delete(key))).catch(() => {});
		const needed = new Set((await Doc.all()).flatMap(doc => doc.files.map(file => file.key)));
		await transact("readwrite", (_, files) => this.files.filter(file => !needed.has(file.key)).map(file => files.delete(file.key))).catch(() => {});
		Doc.#report();
		Doc.retry();
	}

	// all lists the documents, the latest first. The open one and the unsaved ones stand for their own records.
	static async all(open) {
		const [records] = await transact("readonly", documents => [documents.getAll()]).catch(error => {
			if (unsaved.size == 0) notify("storage", `${cause(error)}. Your work is not saved: download it before you leave.`);
			return [[]];
		});
		const own = [...new Set([...unsaved, open])].filter(doc => doc?.changed);
		const others = records.filter(({ version }) => !own.some(doc => doc.replaces.includes(version) || version.startsWith(doc.#writer + ".")));
		return [...own, ...others.map(({ version, ...fields }) => new Doc({ ...fields, replaces: [version], stored: true }))].sort((a, b) => b.changed - a.changed);
	}

	// stash is for a page that is going, and cannot wait for the database. It reports whether nothing would be lost.
	static stash() {
		const stashed = doc => attempt(() => {
			localStorage.setItem(stashKey + doc.#writer, JSON.stringify(doc.#record()));
			return !doc.files.some(file => file.unsaved);
		});
		return [...unsaved].map(stashed).every(Boolean);
	}

	static async unstash() {
		for (const key of attempt(() => Object.keys(localStorage))?.filter(key => key.startsWith(stashKey)) ?? []) {
			const { version, ...fields } = read(key) ?? {};
			if (!version) continue; // another tab was quicker
			const doc = new Doc({ ...fields, replaces: [...fields.replaces, version] }); // the page may have lived to write it
			doc.#writer = key.slice(stashKey.length);
			doc.#serial = Number(version.split(".")[1]);
			await doc.save();
			if (tab.id == fields.id) tab.id = doc.id;
		}
	}
}

addEventListener("pagehide", Doc.stash);
addEventListener("beforeunload", event => { if (!Doc.stash()) event.preventDefault(); });

// The document of this tab, which a reload returns to.
export const tab = {
	get id() { return attempt(() => sessionStorage.getItem(site + "document")); },
	set id(id) { attempt(() => sessionStorage.setItem(site + "document", id)); },
};

// digest is FNV-1a with the length, by which a text is known again.
export function digest(text) {
	let hash = 0x811c9dc5;
	for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
	return `${text.length}-${hash >>> 0}`;
}

// migrate makes a document of the draft and the journal of format 1, once for each state that they are found in.
export async function migrate() {
	const script = read(firstFormat + "draft") ?? "", journal = read(firstFormat + "journal") ?? [];
	if (!script && journal.length == 0) return;
	const origin = "format 1 " + digest(JSON.stringify([script, journal]));
	const [done] = await transact("readonly", (_, files) => [files.count(origin)]).catch(() => []);
	if (done || [...unsaved].some(doc => doc.origin == origin)) return;
	const doc = new Doc({ name: "Earlier work", origin, script }), session = [];
	for (const entry of journal) {
		if (entry.do == "store") doc.add({ name: entry.name, bytes: Uint8Array.from(atob(entry.data ?? ""), c => c.charCodeAt(0)) });
		else session.push({ ...entry, files: doc.files.length });
	}
	if (session.length) doc.sessions.push(session);
	await doc.save();
	if (!unsaved.has(doc)) await transact("readwrite", (_, files) => [files.put(true, origin)]).catch(() => {});
	notify("migrated", `What this browser held from before is under Documents, as “${doc.name}”.`);
}
