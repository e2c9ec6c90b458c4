// SPDX-License-Identifier: GPL-2.0
// The choice of menu, role and language, around one menu.

import { fill, h, markCurrent, renderer } from "./dom.js";
import { capitalised } from "./format.js";
import { descriptionOf } from "./identities.js";
import { menuView } from "./menu.js";
import { octetsView } from "./octets.js";
import { ROLES, preferences } from "./preferences.js";
import { backupReminder } from "./reminder.js";
import { watch } from "./store.js";
import { repeat } from "./timing.js";
import { button, field, outcome, select } from "./widgets.js";

const MENUS = [
	{ id: "identification", name: "Identification" },
	{ id: "parameter", name: "Parameter" },
	{ id: "observation", name: "Observation", changes: true },
	{ id: "diagnosis", name: "Diagnosis", changes: true },
	{ id: "index", name: "By index" },
];
const REREAD_MS = 1500;

function languageName(code) {
	try {
		return new Intl.DisplayNames([code], { type: "language" }).of(code);
	} catch (error) {
		return code;
	}
}

function languageChoice({ port, signal }, changed) {
	const element = select([], "", language => {
		preferences.language = language;
		changed();
	});
	const label = field("Language", element);
	const show = renderer(element, codes =>
		codes.map(code => h("option", { value: code }, languageName(code))));

	watch(signal, () => {
		const codes = [...new Set((descriptionOf(port()) || {}).languages)];
		const wanted = codes.includes(preferences.language) ? preferences.language : codes[0];

		show(codes);
		label.hidden = codes.length < 2;
		if (element.value !== wanted)
			element.value = wanted;
	});
	return label;
}

export function parametersTab(tab) {
	const body = h("div.stack");
	const reminder = backupReminder(tab);
	const reading = outcome();
	let menu = MENUS.find(({ id }) => id === tab.rest[0]) || MENUS[1];
	let lifetime = new AbortController(), view;

	const address = ({ id }) => `#/port/${tab.port().number}/parameters/${id}`;
	const links = MENUS.map(each => h("a", { href: address(each), onclick(event) {
		// In place, so that the focus stays.
		event.preventDefault();
		history.replaceState(null, "", address(each));
		menu = each;
		open();
	} }, each.name));
	const options = h("div.actions", {},
		field("Role", select(ROLES.map(role => [role, capitalised(role)]), preferences.role,
			role => {
				preferences.role = role;
				open();
			})),
		languageChoice(tab, open),
		button("Read again", () => reading.run("Reading the device…", view.load)));

	function open() {
		const { role, language } = preferences;

		lifetime.abort();
		lifetime = new AbortController();
		const within = { ...tab, signal: lifetime.signal };

		links.forEach((link, position) => markCurrent(link, MENUS[position] === menu));
		options.hidden = menu.id === "index";
		if (options.hidden) {
			fill(body, octetsView(within, reminder.changed));
			return;
		}
		view = menuView(within, { role, language, menu: menu.id }, reminder.changed);
		fill(body, view.content);
		if (menu.changes)
			repeat(lifetime.signal, REREAD_MS, view.load);
		else
			view.load();
	}

	tab.signal.addEventListener("abort", () => lifetime.abort());
	open();
	return [h("div.toolbar", {}, h("nav.pills", { "aria-label": "Menus" }, links), options),
		reading.element, body, reminder.element];
}
