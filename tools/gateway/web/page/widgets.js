// SPDX-License-Identifier: GPL-2.0
// Small parts that many views have.

import { fill, h } from "./dom.js";
import { sentence } from "./format.js";

export function loading(text) {
	return h("p.loading", { role: "status" }, text);
}

export function empty(title, ...more) {
	return h("div.empty", {}, h("h3", {}, title), more);
}

// @tone is "good", "warning", "error" or "plain".
export function notice(tone, ...content) {
	return h(`div.notice.${tone}`, {}, content);
}

export function button(text, onclick, kind) {
	return h(kind ? `button.${kind}` : "button", { type: "button", onclick }, text);
}

export function failure(error, retry) {
	return h("div.notice.error", { role: "alert" }, h("span", {}, sentence(error.message)),
		retry && button("Try again", retry));
}

export function card(title, ...content) {
	return h("section.card.stack", {}, title && h("h3", {}, title), content);
}

export function field(label, control) {
	return h("label.field", {}, label, control);
}

// @options are pairs of a value and its text.
export function select(options, value, onchange) {
	const element = h("select", { value },
		options.map(([key, text]) => h("option", { value: key }, text)));

	if (onchange)
		element.addEventListener("change", () => onchange(element.value));
	return element;
}

// Pairs of a name and a value. Those without a value are left out.
export function facts(pairs) {
	return h("dl.facts", {}, pairs.filter(([, value]) => value).map(([name, value]) =>
		[h("dt", {}, name), h("dd", {}, value)]));
}

export function table(heads, rows) {
	return h("div.scroll", { tabIndex: 0 }, h("table", {},
		h("thead", {}, h("tr", {}, heads.map(head => h("th", { scope: "col" }, head)))),
		h("tbody", {}, rows.map(row => h("tr", {}, row.map(cell => h("td", {}, cell)))))));
}

export function filePicker(text, accept, take) {
	const input = h("input", { type: "file", accept, hidden: true, onchange() {
		const [file] = input.files;

		input.value = "";
		if (file)
			take(file);
	} });

	return { input, button: button(text, () => input.click()) };
}

// A place for the outcome of what the user asks for. run() does one thing at a time.
export function outcome() {
	const element = h("div.outcome", { role: "status" });
	let busy = false;

	return {
		element,
		clear: () => busy || fill(element),
		show: (tone, ...content) => fill(element, notice(tone, content)),
		async run(waitText, work) {
			if (busy)
				return;
			busy = true;
			fill(element, h("p.loading", {}, waitText));
			try {
				const result = await work();

				fill(element, result && notice("good", result));
			} catch (error) {
				fill(element, notice("error", sentence(error.message)));
			}
			busy = false;
		},
	};
}
