// Wires the page to the interpreter. What is shown, and what most buttons ask for, is decided in Go.
import { $, build, keep, recall } from "./dom.js";
import { Editor, Prompt } from "./fields.js";
import { Interpreter, compile } from "./interpreter.js";

const log = $("log");
let program, interpreter;
let journal = []; // the requests that lead to this session
let muted = false; // while a journal is replayed whose output is on the page already
let queue = Promise.resolve(), stops = 0, patience;

const handlers = {
	fresh() {
		const before = journal;
		journal = journal.filter(entry => entry.do == "store");
		if (muted) return;
		log.replaceChildren();
		offer("This is a new session.", "Go back to the one before", before);
	},
	output: node => muted || append(build(node)),
	progress: text => { $("progress").textContent = text; },
	journal: entry => journal.push(entry),
	statements: count => { journal.at(-1).statements = count; },
	solved: counts => keep("solved", counts),
	script: text => edit(text),
	download: save,
	clauses(last) {
		for (const link of log.querySelectorAll(".step")) link.disabled ||= link.request.step > last;
	},
	panels(panels) {
		if (panels.lesson?.children && !$("lesson").textContent) $("script").open = false; // a lesson needs the room
		for (const [id, node] of Object.entries(panels)) fill($(id), node);
		const explaining = $("stepper").querySelector(".explaining");
		$("proof").scrollTop = explaining ? 0 : $("proof").scrollHeight;
		if (explaining && document.activeElement.closest("#log")) $("proof").scrollIntoView({ block: "nearest" });
	},
};

// fill replaces the content of a panel, and keeps the keyboard's focus in it.
function fill(panel, node) {
	const json = JSON.stringify(node), focused = panel.contains(document.activeElement) && document.activeElement;
	if (json == panel.json) return;
	panel.json = json;
	panel.replaceChildren(build(node));
	if (!focused) return;
	const same = [...panel.querySelectorAll("button")].find(button => button.textContent == focused.textContent);
	(same ?? $("proof")).focus({ preventScroll: true });
}

let scrolling = false;
function append(element) {
	// Tab reaches the links of the last command only, or it would never leave the transcript.
	if (element.className == "typed") for (const link of log.querySelectorAll(".step:not([tabindex])")) link.tabIndex = -1;
	log.append(element);
	if (scrolling) return;
	scrolling = true;
	requestAnimationFrame(() => {
		for (let extra = log.childElementCount - 5000; extra > 0; extra--) log.firstChild.remove();
		log.scrollTop = log.scrollHeight;
		scrolling = false;
	});
}

const complain = text => append(build({ tag: "div", class: "error bad", text }));

// offer lets the reader have an earlier session back.
function offer(text, action, entries) {
	if (entries.every(entry => entry.do == "store")) return;
	const note = build({ tag: "div", class: "offer", text: text + " ", children: [{ tag: "button", text: action }] });
	note.lastChild.onclick = () => enqueue(() => {
		const left = journal;
		log.replaceChildren();
		offer("The earlier session is back.", "Return to the other", left);
		prompt.area.focus();
		return replay(entries);
	});
	append(note);
}

function columnsOf(element) {
	const ruler = element.appendChild(build({ class: "ruler" })), character = ruler.offsetWidth / 100;
	ruler.remove();
	return Math.floor(element.clientWidth / character) - 4;
}

function perform(request) {
	return interpreter.ask({ ...request, columns: columnsOf(log), beside: columnsOf($("picture")), solved: recall("solved", []) });
}

// replay runs a journal in a new worker, and reports whether all of it succeeded again.
async function replay(entries) {
	interpreter.end("replaced");
	interpreter = new Interpreter(program, handlers);
	journal = [];
	const began = stops;
	for (const entry of entries) if (stops == began) await perform(entry);
	await perform({ do: "look" });
	return entries.every((entry, i) => journal[i]?.do == entry.do && journal[i].statements == entry.statements);
}

// recover brings the session back after the worker has ended. Should that end it again, it tries with less.
async function recover(error) {
	clearTimeout(patience);
	complain(/call stack|recursion/i.test(error.message) ? "the recursion is too deep for a browser"
		: /memory|alloc/i.test(error.message) ? "the page's memory has run out" : error.message);
	const all = journal;
	let entries = all, whole;
	muted = true;
	do {
		whole = await replay(entries).then(same => same && entries == all, () => false);
		if (interpreter.ended && entries.length == 0) throw interpreter.ended;
		entries = entries.slice(0, Math.min(journal.length, entries.length - 1));
	} while (interpreter.ended);
	muted = false;
	if (whole) append(build({ tag: "div", class: "note", text: "The command was taken back, by running those before it again." }));
	else offer("Only a part of the session is back.", "Try again", all);
}

// enqueue runs a job after those before it. Stop drops the jobs that wait.
function enqueue(job) {
	const began = stops;
	queue = queue.then(async () => {
		if (stops != began || !interpreter) return;
		document.body.ariaBusy = true;
		await job().catch(recover).catch(error => complain(`The interpreter cannot run here: ${error.message}`));
		clearTimeout(patience);
		$("progress").textContent = "";
		document.body.ariaBusy = false;
		if (journal.length) keep("journal", journal);
	});
}

const send = request => enqueue(() => perform(request));
const assist = async request => interpreter?.ask(request).catch(() => ({})) ?? {};

// stop asks first. Work that does not answer is ended with its worker.
function stop() {
	if (document.body.ariaBusy != "true" || !interpreter) return;
	stops++;
	assist({ do: "stop" });
	clearTimeout(patience);
	patience = setTimeout(() => interpreter.end("stopped"), 5000);
}

function edit(text, shared = false) {
	editor.set("", text);
	$("script").open = true;
	$("shared").hidden = !shared;
	$("draft").hidden = !recall("draft", "") || recall("draft") == text;
	editor.area.closest(".scroll").scrollTo(0, 0);
	if (!shared) editor.area.focus({ preventScroll: true });
}

function run() {
	$("shared").hidden = true;
	send({ do: "run", text: editor.area.value });
}

function save(file) {
	const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: file.name });
	link.click();
	setTimeout(URL.revokeObjectURL, 60_000, link.href);
}

function open(file) {
	if (file.size > 32 << 20) return complain(`${file.name} is larger than 32 MB: use the bdds program for it`);
	const reader = new FileReader();
	reader.onload = () => send({ do: "open", name: file.name, data: reader.result.split(",")[1] ?? "" });
	reader.onerror = () => complain(`${file.name}: ${reader.error.message}`);
	reader.readAsDataURL(file);
}

// A link's script stands after the #, which no server sees. It only ever goes into the editor.
function readLink() {
	const script = new URLSearchParams(location.hash.slice(1)).get("script");
	if (script != null) edit(script, true);
}

async function share() {
	$("link").value = new URL("#" + new URLSearchParams({ script: editor.area.value }), location);
	$("sharing").showModal();
	$("link").select();
	$("copied").hidden = !await navigator.clipboard?.writeText($("link").value).then(() => true, () => false);
}

function setTheme(theme) {
	if (theme) document.documentElement.dataset.theme = theme;
	return theme;
}

const prompt = new Prompt($("input"), assist, text => send({ do: "type", text }));
const editor = new Editor($("source"), assist, run);

const buttons = {
	run, stop, share,
	save: () => save(new File([editor.area.value], "script.bdds")),
	open: () => $("file").click(),
	draft: () => edit(recall("draft", "")),
	enlarge: () => { $("enlarge").textContent = $("drawing").classList.toggle("large") ? "Close" : "Enlarge"; },
	older: () => prompt.browse(+1),
	complete: () => prompt.complete(),
	help: () => send({ do: "type", text: "help" }),
	begin: () => send({ do: "type", text: "tutorial 1" }),
	sample: () => send({ do: "example", name: "pigeon" }),
	theme: () => keep("theme", setTheme(getComputedStyle(document.body).colorScheme == "dark" ? "light" : "dark")),
};

function closeMenus(except) {
	for (const menu of document.querySelectorAll(".menu[open]")) {
		if (menu == except) continue;
		if (menu.contains(document.activeElement)) menu.firstElementChild.focus();
		menu.open = false;
	}
}

document.onclick = ({ target }) => {
	const button = target.closest("button");
	closeMenus(button ? null : target.closest(".menu"));
	if (!button) return;
	if (button.request) send(button.request);
	if (button.line) {
		$("script").open = true;
		editor.select(button.line);
	}
	buttons[button.id]?.();
	if (button.request?.do == "type" || "prompts" in button.dataset) prompt.area.focus({ preventScroll: true });
};

document.onkeydown = ({ key, ctrlKey }) => {
	if (key == "Escape" && document.querySelector(".menu[open], dialog[open]")) closeMenus();
	else if (key == "Escape" && $("drawing").matches(".large")) buttons.enlarge();
	else if (key == "Escape" || ctrlKey && key == "c" && getSelection().toString() == "") stop();
};
document.addEventListener("focusin", ({ target }) => closeMenus(target.closest(".menu")));
document.ondragover = event => event.preventDefault();
document.ondrop = event => {
	if (event.dataTransfer.files.length) event.preventDefault();
	[...event.dataTransfer.files].forEach(open);
};
$("file").onchange = ({ target }) => {
	[...target.files].forEach(open);
	target.value = "";
};
onhashchange = readLink;
new ResizeObserver(() => { if (log.lastElementChild?.id != "welcome") log.scrollTop = log.scrollHeight; }).observe(log);

$("unserved").remove();
setTheme(recall("theme"));
editor.set("", recall("draft", ""));
prompt.area.focus({ preventScroll: true });
readLink();
offer("You were here before.", "Resume that session", recall("journal", []));
document.body.ariaBusy = true;
queue = compile().then(compiled => {
	program = compiled;
	interpreter = new Interpreter(program, handlers);
	editor.paint();
}, error => {
	document.body.ariaBusy = false;
	complain(`The interpreter could not be loaded: ${error.message}`);
});
send({ do: "look" });
