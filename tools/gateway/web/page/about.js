// SPDX-License-Identifier: GPL-2.0
// What the device is, how it communicates, and which description goes with it.

import { readable } from "./api.js";
import { h, renderer } from "./dom.js";
import { hex, milliseconds, sentence } from "./format.js";
import { identityOf } from "./identities.js";
import { watch } from "./store.js";
import { card, facts, loading, notice } from "./widgets.js";

function descriptionCard(description) {
	if (!description)
		return card("Description", h("p", {}, "The gateway has no IODD for this device. ",
			h("a", { href: "#/descriptions" }, "Upload it"), "."));
	return card("Description",
		description.altered && notice("warning", "The file was changed after it was stamped."),
		facts([
			["Device", description.deviceName],
			["Vendor", description.vendorName],
			["Version", `${description.version} of ${description.releaseDate}`],
			["Connector", description.connector],
			...(description.wires || []).map(wire => [`Pin ${wire.pin}`, wire.function])]));
}

function render({ identity, device }) {
	if (!identity)
		return loading("Reading the device…");
	const { description } = identity;

	return [identity.problem && notice("warning", sentence(readable(identity.problem))),
		h("div.columns", {}, card("Identity",
			description && description.picture &&
				h("img.picture.large", { src: identity.picture, alt: "The device" }),
			facts([
				["Vendor", identity.vendorName],
				["Product", identity.productName],
				["Product ID", identity.productId],
				["About", identity.productText || (description || {}).text],
				["Serial number", identity.serialNumber],
				["Hardware", identity.hardware],
				["Firmware", identity.firmware],
				["Tag", identity.tag],
				["Profiles", (identity.profiles || []).join(", ")]])),
		card("Communication", facts([
			["Vendor ID", `${device.vendorId} (${hex(device.vendorId, 4)})`],
			["Device ID", `${device.deviceId} (${hex(device.deviceId, 6)})`],
			["Revision", `${device.revision >> 4}.${device.revision & 15}`],
			["Rate", device.rate.toUpperCase()],
			["Cycle", device.cycleUs && milliseconds(device.cycleUs)],
			["Shortest cycle", milliseconds(device.minCycleUs)]])),
		descriptionCard(description))];
}

export function aboutTab({ port, signal }) {
	const body = h("div.stack");
	const show = renderer(body, render);

	watch(signal, () => show({ identity: identityOf(port()), device: port().device }));
	return body;
}
