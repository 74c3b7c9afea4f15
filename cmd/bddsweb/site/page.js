// Wires the page to the interpreter. What is shown, and what most buttons ask for, is decided in Go.
import { Documents, linkTo } from "./documents.js";
import { $, build, fit } from "./dom.js";
import { Editor, Prompt } from "./fields.js";
import { Session } from "./session.js";
import { keep, recall } from "./storage.js";
import { clear } from "./transcript.js";

let session;

const handlers = {
	progress: text => { $("progress").textContent = text; },
	script(text) {
		if (!documents.current.unread) return; // the reader has begun to type
		editor.set("", text);
	},
	download: save,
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
	fit(panel);
	if (!focused) return;
	const same = [...panel.querySelectorAll("button")].find(button => button.textContent == focused.textContent);
	(same ?? $("proof")).focus({ preventScroll: true });
}

const send = request => session.send(request);
const assist = request => session.assist(request);

// show puts a document on the page, and brings its session back.
function show(doc) {
	const { script, typed, unread } = doc, journal = doc.sessions.at(-1) ?? [];
	session?.close();
	session = new Session(doc, handlers);
	clear(journal.length == 0);
	for (const id of ["picture", "caption", "stack", "proof", "stepper", "lesson", "downloads"]) fill($(id), {});
	editor.set("", script);
	prompt.set(typed);
	$("script").open = Boolean(script || unread);
	editor.area.closest(".scroll").scrollTo(0, 0);
	document.querySelector("main").inert = false;
	($("script").open && journal.length == 0 ? editor : prompt).area.focus({ preventScroll: true });
	if (unread) session.send({ do: "edit", name: unread }, true);
	session.resume(journal, true).then(() => [editor, prompt].forEach(field => field.paint()));
}

// store saves what a field holds.
function store(field, text) {
	const doc = documents.current;
	if (field == "script") $("script-file").hidden = !text;
	if (doc[field] == text) return;
	if (field == "script") doc.unread = null;
	doc[field] = text;
	doc.save();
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

const saveScript = () => save(new File([editor.area.value], documents.current.name.replace(/\.bdds\b.*|$/i, ".bdds")));

async function share() {
	$("link").value = linkTo(editor.area.value);
	$("sharing").showModal();
	$("link").select();
	$("copied").hidden = !await navigator.clipboard?.writeText($("link").value).then(() => true, () => false);
}

function setTheme(theme) {
	if (theme) document.documentElement.dataset.theme = theme;
	return theme;
}

const prompt = new Prompt($("input"), assist, text => store("typed", text), text => send({ do: "type", text }));
const editor = new Editor($("source"), assist, text => store("script", text), run);
const documents = new Documents({ show, resume: journal => session.resume(journal), look: () => session.send({ do: "look" }, true).then(() => editor.paint()) });

// start begins an entry of a menu, which the interpreter may still have to fill.
async function start(menu, name) {
	if (!$(menu).textContent) await send({ do: "look" });
	[...$(menu).querySelectorAll("button")].find(button => button.start.name.startsWith(name))?.click();
}

const buttons = {
	run, share,
	stop: () => session.stop(),
	cancel: () => prompt.cancel(),
	save: saveScript,
	"script-file": saveScript,
	open: () => $("file").click(),
	add: () => $("extra").click(),
	documents: () => documents.list(),
	new: () => documents.blank(),
	enlarge: () => { $("enlarge").textContent = $("drawing").classList.toggle("large") ? "Close" : "Enlarge"; },
	older: () => prompt.browse(+1),
	complete: () => prompt.complete(),
	help: () => send({ do: "type", text: "help" }),
	begin: () => start("lessons", "Lesson 1:"),
	sample: () => start("examples", "pigeon"),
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
	if (button.start) documents.begin(button.start);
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
	else if (key == "Escape" || ctrlKey && key == "c" && getSelection().toString() == "") session.stop();
};
document.addEventListener("focusin", ({ target }) => closeMenus(target.closest(".menu")));
document.ondragover = event => event.preventDefault();
document.ondrop = event => {
	if (event.dataTransfer.files.length) event.preventDefault();
	documents.open([...event.dataTransfer.files]);
};
$("file").onchange = $("extra").onchange = async ({ target }) => {
	await documents.open([...target.files], target.id == "extra");
	target.value = "";
};
onhashchange = () => documents.followLink();

$("unserved").remove();
setTheme(recall("theme"));
await documents.start();
