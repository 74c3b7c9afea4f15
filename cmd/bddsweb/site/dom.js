// What the other scripts share: finding and building elements, and the browser's storage.

export const $ = id => document.getElementById(id);

// build makes the element for a Node of internal/play/protocol.go. No text is ever read as HTML.
export function build(node) {
	const element = document.createElement(node.tag ?? "span");
	if (node.class) element.className = node.class;
	if (node.label) element.title = element.ariaLabel = node.label;
	element.textContent = node.text ?? "";
	for (const child of node.children ?? []) element.append(build(child));
	if (node.svg) element.append(new DOMParser().parseFromString(node.svg, "image/svg+xml").documentElement);
	element.request = node.click;
	element.line = node.line;
	return element;
}

// The storage may be full or forbidden. The page then works on, and keeps nothing for the next visit.
const unsaved = new Map();

export function recall(key, otherwise) {
	try {
		return unsaved.get(key) ?? JSON.parse(localStorage.getItem("bdds." + key)) ?? otherwise;
	} catch {
		return otherwise;
	}
}

export function keep(key, value) {
	try {
		localStorage.removeItem("bdds." + key);
		localStorage.setItem("bdds." + key, JSON.stringify(value));
		unsaved.delete(key);
	} catch {
		unsaved.set(key, value);
	}
}
