// The transcript above the prompt, and the keys that move among links.
import { $, build, button, fit } from "./dom.js";

const log = $("log"), welcome = $("welcome");
let scrolling = false;

export function append(element) {
	log.append(element);
	if (scrolling) return;
	scrolling = true;
	requestAnimationFrame(() => {
		for (let extra = log.childElementCount - 5000; extra > 0; extra--) log.firstChild.remove();
		fit(log);
		log.scrollTop = log.scrollHeight;
		scrolling = false;
	});
}

export const clear = greet => log.replaceChildren(...greet ? [welcome] : []);
export const complain = text => append(build({ tag: "div", class: "error bad", text }));
export const remark = text => append(build({ tag: "div", class: "note", text }));

export function offer(text, action, onclick) {
	const note = build({ tag: "div", class: "offer", text: text + " " });
	note.append(button(action, onclick));
	append(note);
}

// expire disables the links to steps above the last one that stays.
export function expire(last) {
	for (const link of log.querySelectorAll(".step:enabled")) link.disabled = link.request.step > last;
}

export function columnsOf(element) {
	const ruler = element.appendChild(build({ class: "ruler" })), character = ruler.offsetWidth / 100;
	ruler.remove();
	return Math.floor(element.clientWidth / character) - 4;
}

// Tab passes a panel in one stop. Inside it, Left and Right go from link to link, beginning at the last.
for (const panel of [log, $("proof"), $("mistakes")]) {
	panel.onkeydown = event => {
		const move = { ArrowLeft: -1, ArrowRight: +1 }[event.key], links = [...panel.querySelectorAll(".link:enabled")];
		if (!move || event.altKey || event.shiftKey || links.length == 0) return;
		event.preventDefault();
		const at = links.indexOf(document.activeElement);
		(at < 0 ? links.at(-1) : links[at + move])?.focus();
	};
}

new ResizeObserver(() => { if (log.lastElementChild != welcome) log.scrollTop = log.scrollHeight; }).observe(log);
