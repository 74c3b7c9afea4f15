// What the other scripts share: finding and building elements.

export const $ = id => document.getElementById(id);

// build makes the element for a Node of internal/play/protocol.go. No text is ever read as HTML.
export function build(node) {
	const element = document.createElement(node.tag ?? "span");
	if (node.class) element.className = node.class;
	if (node.label) element.title = element.ariaLabel = node.label;
	element.textContent = node.text ?? "";
	for (const child of node.children ?? []) element.append(build(child));
	if (node.svg) element.append(new DOMParser().parseFromString(node.svg, "image/svg+xml").documentElement);
	if (element.matches(".link, .table")) element.tabIndex = -1; // or Tab would never leave a long output
	if (node.column) element.dataset.title = node.column;
	element.request = node.click;
	element.start = node.start;
	element.line = node.line;
	return element;
}

export const button = (text, onclick, rest) => Object.assign(build({ tag: "button", text, ...rest }), { type: "button", onclick });

// fit restyles the tables that are wider than their place. It measures all before it changes any.
export function fit(element) {
	const wide = [...element.querySelectorAll(".table:not(.stacked)")].filter(table => table.scrollWidth > table.clientWidth);
	for (const table of wide) table.classList.add("stacked");
}

const notices = new Map();

// notify shows a line under the header until its topic has another text, or none.
export function notify(topic, text, action, onclick) {
	if (notices.get(topic)?.firstChild.data == text) return;
	notices.get(topic)?.remove();
	notices.delete(topic);
	if (!text) return;
	notices.set(topic, $("notices").appendChild(build({ tag: "p", text })));
	notices.get(topic).append(...action ? [button(action, onclick)] : [], button("Close", () => notify(topic)));
}
