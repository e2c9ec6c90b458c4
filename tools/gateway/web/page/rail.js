// SPDX-License-Identifier: GPL-2.0
// The other ports, beside the one that is open.

import { h, markCurrent, renderer } from "./dom.js";
import { portTitle } from "./format.js";
import { deviceName } from "./identities.js";
import { badge, healthOf } from "./status.js";
import { watch } from "./store.js";

function railLink(number, current) {
	const element = markCurrent(h("a", { href: `#/port/${number}` }), current);
	const show = renderer(element, ({ title, name, tone, label }) =>
		[h("b", {}, title), badge({ tone, label }), name && h("span.muted", {}, name)]);

	return { element, show };
}

export function rail(current, signal) {
	const element = h("nav.rail", { "aria-label": "Ports" });
	const links = new Map();
	const show = renderer(element, numbers => numbers.map(number => links.get(number).element));

	watch(signal, ({ ports }) => {
		for (const port of ports) {
			const { tone, label } = healthOf(port);

			if (!links.has(port.number))
				links.set(port.number, railLink(port.number, port.number === current));
			links.get(port.number).show(
				{ title: portTitle(port), name: deviceName(port), tone, label });
		}
		show(ports.map(port => port.number));
	});
	return element;
}
