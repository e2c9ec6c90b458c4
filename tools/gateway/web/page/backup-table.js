// SPDX-License-Identifier: GPL-2.0
// The values of a backup, alone or against those of the device.

import { h } from "./dom.js";
import { spacedOctets } from "./format.js";
import { table } from "./widgets.js";

function addressOf({ index, subindex }) {
	return subindex ? `${index}.${subindex}` : `${index}`;
}

function valueOf(object) {
	if (!object)
		return "–";
	if (!object.items)
		return h("code", {}, spacedOctets(object.octets));
	return object.items.length === 1 ? object.items[0].text :
		object.items.map(({ name, text }) => h("div", {}, `${name}: ${text}`));
}

export function contentTable({ objects }) {
	return table(["Index", "Parameter", "Value"],
		objects.map(object => [addressOf(object), object.name, valueOf(object)]));
}

// Null if they are equal.
export function differenceTable(backup, device) {
	const [ours, theirs] = [backup, device].map(({ objects }) =>
		new Map(objects.map(object => [addressOf(object), object])));
	const rows = [...new Set([...ours.keys(), ...theirs.keys()])]
		.map(address => [address, ours.get(address), theirs.get(address)])
		.filter(([, left, right]) => !left || !right || left.octets !== right.octets)
		.map(([address, left, right]) =>
			[address, (left || right).name, valueOf(left), valueOf(right)]);

	return rows.length ? table(["Index", "Parameter", "Backup", "Device"], rows) : null;
}
