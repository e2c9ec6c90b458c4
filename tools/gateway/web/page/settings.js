// SPDX-License-Identifier: GPL-2.0
// The mode, cycle and expected device of a port, and its counters.

import { needsToken } from "./access.js";
import { STANDARD, get, post } from "./api.js";
import { confirmed } from "./dialog.js";
import { fill, h, renderer } from "./dom.js";
import { portTitle, words } from "./format.js";
import { refresh, watch } from "./store.js";
import { button, card, facts, failure, field, loading, outcome, select } from "./widgets.js";

const MODES = [
	["DEACTIVATED", "Off"],
	["IOLINK_AUTOSTART", "IO-Link, any device"],
	["IOLINK_MANUAL", "IO-Link, only the expected device"],
	["DIGITAL_INPUT", "Digital input"],
	["DIGITAL_OUTPUT", "Digital output"],
];
const COUNTER_NAMES = { mseqs: "Messages", startups: "Start-ups" };

function numberInput(properties, value) {
	return needsToken(h("input", { type: "number", ...properties, value: value || "" }));
}

// The level of backup stays, and the revision is that of the device in view.
function levelFor(before, device, ids) {
	const level = before.validationAndBackup || "";

	if (!ids.vendorId && !ids.deviceId)
		return "NO_DEVICE_CHECK";
	if (level.endsWith("RESTORE") || level.startsWith("TYPE") && !device)
		return level;
	return `TYPE_COMPATIBLE_DEVICE_V${device && device.revision === 0x10 ? "1.0" : "1.1"}`;
}

function settingsForm({ port, signal }, path, first) {
	const { settings } = port();
	const mode = needsToken(select(MODES, first.mode, showFields));
	const cycle = numberInput({ min: 0.4, max: 132.8, step: 0.1, placeholder: "shortest" },
		settings.cycleUs / 1000);
	const vendorId = numberInput({ min: 1, max: 0xffff, placeholder: "any" }, settings.vendorId);
	const deviceId = numberInput({ min: 1, max: 0xffffff, placeholder: "any" }, settings.deviceId);
	const result = outcome();
	const adopt = needsToken(button("Expect the connected device", () => {
		const { device } = port();

		if (!device) {
			result.show("warning", "No device is connected.");
			return;
		}
		vendorId.value = device.vendorId;
		deviceId.value = device.deviceId;
	}));
	const timing = h("fieldset", {}, field("Cycle in ms", cycle));
	const expected = h("fieldset.stack", {},
		h("div.fields", {}, field("Vendor ID", vendorId), field("Device ID", deviceId)),
		h("div", {}, adopt));
	let before = first;

	function showFields() {
		timing.hidden = timing.disabled = !mode.value.startsWith("IOLINK");
		expected.hidden = expected.disabled = mode.value !== "IOLINK_MANUAL";
	}

	async function apply() {
		const ids = { vendorId: Number(vendorId.value) || undefined,
			deviceId: Number(deviceId.value) || undefined };
		const request = {
			mode: mode.value,
			...!timing.hidden && { cycleTime: { value: Number(cycle.value), unit: "ms" } },
			...!expected.hidden &&
				{ ...ids, validationAndBackup: levelFor(before, port().device, ids) },
		};

		if (!await confirmed(signal, `Change ${portTitle(port())}?`, "Change",
			"A device on this port may start anew or lose its supply.",
			request.mode === "DIGITAL_OUTPUT" && "The port will drive C/Q.",
			port().supervised && "Another mode or expected device empties the port's backup."))
			return null;
		await post(path, request);
		before = { ...before, ...request };
		await refresh();
		return "The port is changed.";
	}

	function onsubmit(event) {
		event.preventDefault();
		result.run("Changing…", apply);
	}

	showFields();
	return h("form.stack", { onsubmit }, field("Mode", mode), timing, expected,
		h("div", {}, needsToken(h("button.primary", {}, "Apply"))), result.element,
		h("p.muted", {}, "This lasts until the host restarts, unless the gateway runs with ",
			h("code", {}, "--setup"), "."));
}

function renderCounters(counters) {
	const pairs = Object.entries(counters).map(([name, count]) =>
		[COUNTER_NAMES[name] || words(name), count.toLocaleString()]);

	return pairs.length ? facts(pairs) : h("p.muted", {}, "Nothing has been counted.");
}

export function settingsTab(tab) {
	const path = `${STANDARD}/masters/1/ports/${tab.port().number}/configuration`;
	const [form, counters] = [h("div"), h("div")];
	const showCounters = renderer(counters, renderCounters);

	async function load() {
		fill(form, loading("Reading the settings…"));
		try {
			fill(form, settingsForm(tab, path, await get(path, {}, tab.signal)));
		} catch (error) {
			fill(form, failure(error, load));
		}
	}

	load();
	watch(tab.signal, () => showCounters(tab.port().counters));
	return h("div.columns", {}, card("Port", form), card("Counters", counters));
}
