// SPDX-License-Identifier: GPL-2.0
// The line of one value. Nothing is written until the user presses Write, or Enter in the field.

import { needsToken } from "./access.js";
import { problemWith } from "./check.js";
import { fill, h, newId, setText } from "./dom.js";
import { button, outcome } from "./widgets.js";

const TRUTHS = [{ raw: 0, name: "false" }, { raw: 1, name: "true" }];

export function caption(tag, properties, { name, description, address }) {
	return h("div.caption", {}, h(tag, properties, name), address && h("span.address", {}, address),
		description && h("p.muted", {}, description));
}

function choicesOf({ type, choices, ranges }) {
	if (type === "boolean")
		return TRUTHS.map(truth => choices.find(({ raw }) => raw === truth.raw) || truth);
	return choices.length && !ranges.length ? choices : null;
}

function chooser(choices) {
	const element = h("select");

	function set({ raw, text = "" }) {
		const known = choices.some(choice => choice.raw === raw);

		fill(element, !known && h("option", { value: "" }, text),
			choices.map(choice => h("option", { value: `raw:${choice.raw}` }, choice.name)));
		element.value = known ? `raw:${raw}` : "";
	}

	return { element, set };
}

function typer(item) {
	const names = item.choices.length > 0 && h("datalist", { id: newId() },
		item.choices.map(({ name }) => h("option", { value: name })));
	const element = h("input", { type: "text", autocomplete: "off", spellcheck: false,
		autocapitalize: "off", list: names ? names.id : undefined });

	function set({ type, text = "", exact = "" }) {
		element.value = ["octets", "time", "time-span"].includes(type) ? exact : text;
	}

	return { element, set, extra: names };
}

export function valueLine(labels) {
	const text = h("span");
	const unit = h("span.unit");
	const element = h("div.line", {}, caption("span.name", {}, labels),
		h("div.control.fixed", {}, text, unit));

	function update(item) {
		setText(text, item.text === undefined ? "–" : item.text);
		setText(unit, item.raw === undefined && item.unit || "");
		element.hidden = Boolean(item.vacant);
	}

	return { element, update };
}

// write() gets the entry as text, and reads the device again.
export function editorLine(labels, first, write) {
	const choices = choicesOf(first);
	const { element: control, set, extra } = choices ? chooser(choices) : typer(first);
	const hint = h("p.hint", { id: newId() });
	const result = outcome();
	const actions = h("span.actions", {}, needsToken(h("button.primary", {}, "Write")),
		button("Undo", undo));
	let item = first, shown = "";

	function check() {
		const changed = control.value !== shown;
		const problem = changed && !choices ? problemWith(item, control.value) : null;

		actions.hidden = !changed;
		control.classList.toggle("changed", changed);
		control.setAttribute("aria-invalid", Boolean(problem));
		hint.classList.toggle("error", Boolean(problem));
		setText(hint, problem || !choices && item.allowed || "");
		return changed && !problem;
	}

	function reset() {
		if (actions.contains(document.activeElement))
			control.focus();
		set(item);
		shown = control.value;
		check();
	}

	function undo() {
		reset();
		result.clear();
	}

	// What the user has entered stays. So does a list that may be open.
	function update(news) {
		const differs = news.text !== item.text || news.raw !== item.raw;

		item = news;
		if (differs && control.value === shown)
			reset();
	}

	function onsubmit(event) {
		const entry = control.value;

		event.preventDefault();
		if (check())
			result.run("Writing…", async () => {
				await write(entry);
				if (control.value === entry)
					reset();
				return "Written.";
			});
	}

	control.id = newId();
	control.setAttribute("aria-describedby", hint.id);
	control.addEventListener("input", () => {
		result.clear();
		check();
	});
	control.addEventListener("change", check);
	control.addEventListener("keydown", event => event.key === "Escape" && undo());
	reset();
	return { update, element: h("form.line", { onsubmit },
		caption("label.name", { htmlFor: control.id }, labels),
		h("div.stack.tight", {}, h("div.control", {}, needsToken(control), extra,
			!choices && first.unit && h("span.unit", {}, first.unit), actions),
		hint, result.element)) };
}
