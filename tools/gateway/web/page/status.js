// SPDX-License-Identifier: GPL-2.0
// How a port is doing, and why.

import { h } from "./dom.js";
import { deviceIds, hex, milliseconds, sentence } from "./format.js";

const STATES = {
	"off": ["plain", "Off"],
	"no-device": ["plain", "No device"],
	"startup": ["warning", "Starting"],
	"preoperate": ["warning", "Waiting"],
	"operate": ["good", "Operating"],
	"fault": ["error", "Fault"],
	"digital-in": ["good", "Digital input"],
	"digital-out": ["good", "Digital output"],
	"unavailable": ["error", "Unavailable"],
};

const HARMLESS_REASONS = ["port-off", "power-off", "no-reply", "starting", "gate"];
// The port's own event for "no device", which says no more than the reason does.
const NO_DEVICE_CODE = 0x1800;

function particulars({ reason, settings, device }) {
	if (!device)
		return "";
	if (reason === "vendor-mismatch" || reason === "device-mismatch")
		return ` Expected ${settings.vendorId || "any"}:${settings.deviceId || "any"}, ` +
			`found ${deviceIds(device)}.`;
	if (reason === "cycle-too-short")
		return ` It needs ${milliseconds(device.minCycleUs)}, ` +
			`and ${milliseconds(settings.cycleUs)} is set.`;
	return "";
}

export function healthOf(port) {
	const faults = port.faults.filter(fault => port.device || fault.code !== NO_DEVICE_CODE);
	const harmful = Boolean(port.reason) && !HARMLESS_REASONS.includes(port.reason);
	const others = faults.filter(({ text }) => sentence(text) !== sentence(port.reasonText || ""));
	const lines = others.map(({ error, text, code }) =>
		({ tone: error ? "error" : "warning", text: `${sentence(text)} (${hex(code, 4)})` }));
	const [usual, label] = STATES[port.state] || ["warning", port.state];
	let tone = usual;

	if (port.reason)
		lines.unshift({ tone: harmful ? "error" : "plain",
			text: sentence(port.reasonText) + particulars(port) });
	if (harmful || faults.some(fault => fault.error))
		tone = "error";
	else if (faults.length)
		tone = "warning";
	return { tone, label, lines };
}

export function badge({ tone, label }) {
	return h(`span.badge.${tone}`, {}, label);
}

export function reasons({ lines }) {
	return lines.map(({ tone, text }) => h(`p.reason.${tone}`, {}, text));
}
