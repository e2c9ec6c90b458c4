// SPDX-License-Identifier: GPL-2.0
// All ports at a glance.

import { fill, h, renderer } from "./dom.js";
import { portTitle } from "./format.js";
import { NO_PICTURE, deviceName, identityOf } from "./identities.js";
import { invalidity, valueList, valuesOf } from "./readings.js";
import { badge, healthOf, reasons } from "./status.js";
import { watch } from "./store.js";
import { empty } from "./widgets.js";

const VALUES_SHOWN = 4;

function renderDevice({ name, vendor, picture }) {
	return name && [h("img.picture", { src: picture, alt: "" }),
		h("div", {}, h("h3", {}, name), h("p.muted", {}, vendor))];
}

function renderValues({ values, invalid }) {
	const more = values.length - VALUES_SHOWN;

	return [values.length > 0 && valueList(values.slice(0, VALUES_SHOWN)),
		more > 0 && h("p.muted", {}, `and ${more} more`), invalidity({ invalid })];
}

// The link stays while its content changes, and so does the focus.
function portCard(number) {
	const parts = [h("header"), h("div.device"), h("div.stack.tight"), h("div.stack.tight")];
	const element = h("a.card.port", { href: `#/port/${number}` }, parts);
	const [showHead, showDevice, showReasons, showValues] = [
		({ title, name, health }) =>
			[h("h2", {}, title), h("span.muted", {}, name), badge(health)],
		renderDevice, reasons, renderValues,
	].map((render, position) => renderer(parts[position], render));

	function update(port) {
		const { vendorName, description = {}, picture = NO_PICTURE } = identityOf(port) || {};
		const { input, output, pending } = port.readings || {};
		const health = healthOf(port);
		const side = input || output;

		element.dataset.tone = health.tone;
		showHead({ title: portTitle(port), name: port.name, health });
		showDevice({ name: deviceName(port), vendor: vendorName || description.vendorName,
			picture });
		showReasons(health);
		if (!pending)
			showValues({ values: side ? valuesOf(port, side) : [],
				invalid: side && side.invalid });
	}

	return { element, update };
}

export function overview(signal) {
	const grid = h("div.ports");
	const cards = new Map();
	const showGrid = renderer(grid, numbers => numbers.map(number => cards.get(number).element));
	const none = h("div");

	watch(signal, ({ ports }) => {
		for (const port of ports) {
			if (!cards.has(port.number))
				cards.set(port.number, portCard(port.number));
			cards.get(port.number).update(port);
		}
		showGrid(ports.map(port => port.number));
		fill(none, !ports.length && empty("This host has no IO-Link ports",
			h("p", {}, "Run ", h("code", {}, "iolink doctor"), " on it to learn why.")));
	});
	return [h("h1", {}, "Ports"), grid, none];
}
