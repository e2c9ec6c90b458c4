// SPDX-License-Identifier: GPL-2.0
// One port: its heading and tabs. A tab lasts for one link, so no entry outlives its device.

import { aboutTab } from "./about.js";
import { deviceApi } from "./api.js";
import { backupTab } from "./backup.js";
import { fill, h, markCurrent, renderer } from "./dom.js";
import { eventsTab } from "./events.js";
import { portTitle } from "./format.js";
import { NO_PICTURE, deviceName, identityOf } from "./identities.js";
import { liveTab } from "./live.js";
import { parametersTab } from "./parameters.js";
import { rail } from "./rail.js";
import { settingsTab } from "./settings.js";
import { badge, healthOf, reasons } from "./status.js";
import { findPort, watch } from "./store.js";
import { teachTab } from "./teach.js";
import { empty, notice } from "./widgets.js";

const TABS = [
	{ id: "live", name: "Live", make: liveTab },
	{ id: "parameters", name: "Parameters", make: parametersTab, needsDevice: true },
	{ id: "teach", name: "Teach", make: teachTab, needsDevice: true },
	{ id: "backup", name: "Backup", make: backupTab },
	{ id: "events", name: "Events", make: eventsTab, outlastsLink: true },
	{ id: "device", name: "Device", make: aboutTab, needsDevice: true },
	{ id: "settings", name: "Settings", make: settingsTab, outlastsLink: true },
];

function renderHeading({ title, name, details, picture, health }) {
	return [name && h("img.picture", { src: picture, alt: "" }), h("div.stack.tight", {},
		h("div.title", {}, h("h1", {}, name ? `${title} · ${name}` : title), badge(health)),
		h("p.muted", {}, details), reasons(health))];
}

function headingOf(port) {
	const { vendorName, serialNumber, tag, picture = NO_PICTURE } = identityOf(port, true) || {};
	const details = [port.name, vendorName, serialNumber && `serial number ${serialNumber}`,
		tag !== "***" && tag];

	return { title: portTitle(port), name: deviceName(port), picture, health: healthOf(port),
		details: details.filter(Boolean).join(" · ") };
}

// For questions: which device is about to be changed.
function target(port) {
	const { serialNumber } = identityOf(port) || {};

	return `This goes to ${deviceName(port)} on ${portTitle(port)}` +
		(serialNumber ? `, serial number ${serialNumber}.` : ".");
}

function makeTab(tab, shown, rest, signal) {
	const port = () => {
		const now = findPort(shown.number);

		return now && (tab.outlastsLink || now.link === shown.link) ? now : shown;
	};

	if (tab.needsDevice && !shown.device)
		return empty("No IO-Link device", h("p", {}, "Plug one in, or look at the port's ",
			h("a", { href: `#/port/${shown.number}/settings` }, "settings"), "."));
	return tab.make({ port, device: deviceApi(shown), target: () => target(port()), rest, signal });
}

// Returns the content, and open() for the rest of the address: the tab, and what that takes.
export function portView(number, signal) {
	const [heading, restarted, body] = [h("header.heading"), h("div.outcome", { role: "alert" }),
		h("div.stack")];
	const links = TABS.map(({ id, name }) => h("a", { href: `#/port/${number}/${id}` }, name));
	const showHeading = renderer(heading, data => data && renderHeading(data));
	let tab = null, rest, key, lifetime = new AbortController();

	function update() {
		const port = findPort(number);
		const present = port ? `${tab.outlastsLink || [port.link, Boolean(port.device)]}` : "gone";

		showHeading(port && headingOf(port));
		if (present === key)
			return;
		fill(restarted, key && tab.needsDevice && port && port.device && notice("warning",
			"The link has started anew, so this may be another device. It has been read " +
			"again, and entries that were not written are dropped."));
		key = present;
		lifetime.abort();
		lifetime = new AbortController();
		fill(body, port ? makeTab(tab, port, rest, lifetime.signal) :
			empty(`There is no port ${number}`, h("a", { href: "#/" }, "Show all ports")));
	}

	function open([id, ...others]) {
		const first = !tab;

		tab = TABS.find(candidate => candidate.id === id) || TABS[0];
		rest = others;
		key = null;
		links.forEach((link, position) => markCurrent(link, TABS[position] === tab));
		if (first)
			watch(signal, update);
		else
			update();
	}

	signal.addEventListener("abort", () => lifetime.abort());
	return { open, content: h("div.split", {}, rail(number, signal), h("div.stack", {}, heading,
		h("nav.tabs", { "aria-label": "Views of the port" }, links), restarted, body)) };
}
