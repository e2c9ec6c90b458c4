// SPDX-License-Identifier: GPL-2.0
// One menu of the description, as the device's present settings select it.

import { needsToken } from "./access.js";
import { NOT_APPLICABLE, NO_DESCRIPTION, readable } from "./api.js";
import { confirmed } from "./dialog.js";
import { fill, h } from "./dom.js";
import { caption, editorLine, valueLine } from "./editor.js";
import { sentence } from "./format.js";
import { button, empty, failure, loading, outcome } from "./widgets.js";

// Everything but the values: while that stays, so do the elements and what was typed into them.
function shapeOf(data) {
	return JSON.stringify(data, (key, value) =>
		["text", "exact", "raw", "vacant"].includes(key) ? undefined : value);
}

function pressLine(entry, press, { signal, target }) {
	const result = outcome();

	async function ask() {
		if (await confirmed(signal, `${entry.name}?`, entry.name, entry.description, target()))
			result.run("Sending…", async () => {
				await press();
				return entry.message || "The device has taken the command.";
			});
	}

	const control = button(entry.name, ask);

	control.disabled = !entry.writable;
	return { update() {}, element: h("div.line.command", {},
		h("div", {}, entry.writable ? needsToken(control) : control), result.element) };
}

function problemLine(entry) {
	return h("div.line", {}, caption("span.name", {}, { ...entry, address: `${entry.index}` }),
		h("p.reason.warning", {}, sentence(readable(entry.problem))));
}

// @query has the role, the language and the menu. written() is called after each write.
export function menuView(tab, query, written) {
	const { device, signal } = tab;
	const [problem, body] = [h("div.outcome"), h("div.stack", {}, loading("Reading the device…"))];
	const outdated = h("div.outcome.sticky");
	let lines = new Map(), shape, turn = 0;

	async function write(request) {
		fill(outdated);
		try {
			await device.post("menu", request, query);
			written();
		} catch (error) {
			// The line that would have said so is about to go.
			if (error.code === NOT_APPLICABLE)
				fill(outdated, failure(error));
			throw error;
		} finally {
			// Any write can change other values, units and menus.
			await load();
		}
	}

	function render(menu) {
		const kept = new Map();

		function line(path, data, make) {
			const key = shapeOf([path, data]);
			const found = lines.get(key) || make();

			kept.set(key, found);
			found.update(data);
			return found.element;
		}

		function itemLine(entry, path, item, position) {
			const labels = {
				name: entry.items.length > 1 ? item.name : item.name || entry.name,
				description: item.description,
				address: item.subindex ? `${entry.index}.${item.subindex}` : `${entry.index}`,
			};

			return line([path, position], item, () => !item.writable ? valueLine(labels) :
				editorLine(labels, item, value =>
					write({ path, item: position, meaning: item.meaning, value })));
		}

		// Returns a function that makes the elements, which is called only for a new shape.
		function walk(entry, parents) {
			const path = [...parents, entry.position];
			const group = parts => () =>
				h("fieldset.group", {}, entry.name && h("legend", {}, entry.name),
					parts.map(part => part()));
			const only = element => () => element;

			if (entry.kind === "menu")
				return group(entry.entries.map(child => walk(child, path)));
			if (entry.problem)
				return () => problemLine(entry);
			if (entry.kind === "button")
				return only(line(path, entry, () =>
					pressLine(entry, () => write({ path, meaning: entry.meaning }), tab)));
			const parts = entry.items.map((item, position) =>
				only(itemLine(entry, path, item, position)));

			return parts.length === 1 ? parts[0] : group(parts);
		}

		const parts = menu.entries.map(entry => walk(entry, []));
		const focused = document.activeElement;

		lines = kept;
		if (shapeOf(menu) === shape)
			return;
		shape = shapeOf(menu);
		fill(body, parts.length ? h("div.card.menu", {}, parts.map(part => part())) :
			empty("This role has no such menu", h("p", {}, "Choose another role or menu.")));
		if (body.contains(focused))
			focused.focus();
	}

	function fail(error) {
		if (error.code === NO_DESCRIPTION) {
			shape = null;
			fill(body, empty("No description of this device", h("p", {},
				"Menus come from the vendor's IODD. ",
				h("a", { href: "#/descriptions" }, "Upload it"), ", or work by index.")));
			return;
		}
		fill(problem, failure(error, load));
		body.classList.add("stale");
		if (!shape)
			fill(body);
	}

	async function load() {
		const mine = ++turn;
		const menu = await device.get("menu", query, signal).catch(error => ({ error }));

		if (mine !== turn)
			return;
		fill(problem);
		body.classList.remove("stale");
		if (menu.error)
			fail(menu.error);
		else
			render(menu);
	}

	return { content: [problem, body, outdated], load };
}
