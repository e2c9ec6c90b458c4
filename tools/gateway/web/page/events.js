// SPDX-License-Identifier: GPL-2.0
// The event log, of all ports or of one, with the newest entry first.

import { fill, h } from "./dom.js";
import { dateAndTime, hex, portTitle, sentence } from "./format.js";
import { badge } from "./status.js";
import { findPort, state, watch } from "./store.js";
import { empty, field, select, table } from "./widgets.js";

const SEVERITIES = {
	ERROR: { rank: 2, tone: "error", label: "Error" },
	WARNING: { rank: 1, tone: "warning", label: "Warning" },
};
const NOTE = { rank: 0, tone: "plain", label: "Note" };
const FILTERS = [["0", "All"], ["1", "Warnings and errors"], ["2", "Errors"]];

function sourceOf({ portNumber: number, deviceAlias }) {
	if (!number)
		return "Gateway";
	return `${portTitle(findPort(number) || { number })} ${deviceAlias ? "device" : "port"}`;
}

function row({ time, severity, origin, message }) {
	const ended = message.mode === "DISAPPEARS";

	return [h("time", { dateTime: time }, dateAndTime(new Date(time))), sourceOf(origin),
		badge(ended ? { tone: "good", label: "Ended" } : SEVERITIES[severity] || NOTE),
		sentence(message.text), message.code !== undefined && h("code", {}, hex(message.code, 4))];
}

function eventLog(signal, belongs) {
	const body = h("div");
	const filter = select(FILTERS, "0", show);
	let shown;

	function show() {
		const events = state.events.filter(event =>
			belongs(event) && (SEVERITIES[event.severity] || NOTE).rank >= filter.value);
		const key = [state.started, events.map(event => event.seq)].join();

		if (key === shown)
			return;
		shown = key;
		fill(body, events.length ? h("div.card.log", {},
			table(["Time", "Source", "Kind", "Event", "Code"], events.reverse().map(row))) :
			empty("No events", h("p", {}, "The log begins when the gateway starts.")));
	}

	watch(signal, show);
	return [h("div.actions.end", {}, field("Show", filter)), body];
}

export function eventsView(signal) {
	return [h("h1", {}, "Events"), eventLog(signal, () => true)];
}

export function eventsTab({ port, signal }) {
	const { number } = port();

	// Reports of loss are the gateway's, and concern every port.
	return eventLog(signal, ({ origin }) => !origin.portNumber || origin.portNumber === number);
}
