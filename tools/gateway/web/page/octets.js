// SPDX-License-Identifier: GPL-2.0
// A parameter by its index, as octets.

import { needsToken } from "./access.js";
import { confirmed } from "./dialog.js";
import { h } from "./dom.js";
import { spacedOctets } from "./format.js";
import { button, card, field, outcome } from "./widgets.js";

function numberIn(input, name, max) {
	const text = input.value.trim();

	if (!/^(\d+|0x[0-9a-f]+)$/i.test(text) || Number(text) > max)
		throw new Error(`the ${name} is a number from 0 to ${max}`);
	return Number(text);
}

function asText(digits) {
	const text = digits.replace(/../g, pair => String.fromCharCode(parseInt(pair, 16)));

	return /^[ -~]{2,}$/.test(text) ? ` As text: ${text}` : "";
}

export function octetsView({ device, signal, target }, written) {
	const [index, subindex, octets] = ["16", "0", ""].map(value =>
		h("input", { type: "text", autocomplete: "off", spellcheck: false, value }));
	const address = () => [numberIn(index, "index", 65535), numberIn(subindex, "subindex", 255)];
	const result = outcome();

	async function read() {
		const reply = await device.get(`octets/${address().join("/")}`, {}, signal);

		octets.value = spacedOctets(reply.octets);
		return `Octets read: ${reply.octets.length / 2}.${asText(reply.octets)}`;
	}

	async function write() {
		const [where, text] = [address(), octets.value.trim()];

		if (!text)
			throw new Error("there are no octets to write");
		if (!await confirmed(signal, `Write index ${where.join(".")}?`, "Write",
			`No description checks these octets: ${text}`, target()))
			return null;
		await device.post(`octets/${where.join("/")}`, { octets: text });
		written();
		return "Written.";
	}

	function onsubmit(event) {
		event.preventDefault();
		result.run("Reading…", read);
	}

	return card("", h("form.stack", { onsubmit },
		h("div.fields", {}, field("Index", index), field("Subindex", subindex)),
		field("Octets in hexadecimal", octets),
		h("div.actions", {}, h("button", {}, "Read"),
			needsToken(button("Write", () => result.run("Writing…", write)))),
		result.element));
}
