// SPDX-License-Identifier: GPL-2.0
// The values of process data, as names and texts.

import { h } from "./dom.js";
import { sentence, spacedOctets } from "./format.js";
import { descriptionOf } from "./identities.js";

// The IDs of a profile's fields, such as "mdc1" and "ssc1.1".
const FIELD_NAMES = {
	mdc: "Measurement",
	pdv: "Value",
	ssc: "Signal",
	csc: "Sensor control",
	uncertain: "Uncertain",
	vendor: "Vendor's bits",
	bit: "Bit",
};

function fieldName(id) {
	return id.replace(/^([a-z]+)(?=\d)/, kind => `${FIELD_NAMES[kind] || kind} `);
}

function translated(value, item) {
	const choice = item && item.choices.find(({ raw }) => raw === value.raw);

	return item ? { ...value, name: item.name, text: choice ? choice.name : value.text } : value;
}

// Of an input or output. Data that is marked invalid never passes for a measurement.
export function valuesOf(port, side) {
	const { layouts = [] } = descriptionOf(port) || {};
	const { items = [] } = layouts.find(({ id }) => id === side.layout) || {};
	const values = side.values.filter(value => !value.vendor).map((value, position) =>
		side.layout ? translated(value, items[position]) :
			{ ...value, name: fieldName(value.name) });

	if (!values.length)
		values.push({ name: "Octets", kind: "text", text: spacedOctets(side.octets) });
	return values.map(value => side.invalid ?
		{ ...value, text: "–", value: undefined } : value);
}

// A state such as "Overflow" has no unit.
export function unitOf(value) {
	return value.value !== undefined && value.unit || "";
}

export function valueList(values) {
	return h("dl.values", {}, values.map(value => [
		h("dt", {}, value.name),
		h("dd", {}, value.kind === "switch" && h(value.value ? "i.lamp.on" : "i.lamp"),
			value.text, unitOf(value) && h("small", {}, ` ${unitOf(value)}`))]));
}

export function invalidity(side) {
	return side.invalid && h("p.reason.warning", {}, sentence(side.invalid));
}
