// SPDX-License-Identifier: GPL-2.0
// The parameters of a smart sensor's switching signals.

import { h } from "./dom.js";
import { editorLine } from "./editor.js";
import { words } from "./format.js";

const NAMES = { sp1: "Setpoint 1", sp2: "Setpoint 2" };

export function signalName(number) {
	return `Signal ${Math.floor(number / 10) + 1}.${number % 10}`;
}

// As an item of a description. Only the device knows its range.
function itemOf({ text, unit, raw, choices }) {
	return { type: "float", text, unit, raw, ranges: choices ? [] : [{}],
		choices: (choices || []).map(choice => ({ ...choice, name: words(choice.name) })) };
}

// write() gets the signal, the field and the entry.
export function signalCards(signals, write) {
	const lines = signals.map(({ number, fields }) => fields.map(field =>
		editorLine({ name: NAMES[field.id] || words(field.id) }, itemOf(field),
			value => write({ signal: number, field: field.id, value }))));

	return {
		content: signals.map(({ number }, position) => h("fieldset.card.menu", {},
			h("legend", {}, signalName(number)), lines[position].map(line => line.element))),
		update(news) {
			news.forEach(({ fields }, position) => fields.forEach((field, place) =>
				lines[position][place].update(itemOf(field))));
		},
	};
}
