// SPDX-License-Identifier: GPL-2.0
// The descriptions (IODDs) that the gateway has, and uploading more.

import { needsToken } from "./access.js";
import { STANDARD, get, post, send } from "./api.js";
import { confirmed } from "./dialog.js";
import { fill, h, renderer } from "./dom.js";
import { deviceIds, portTitle } from "./format.js";
import { deviceName, identityOf, rereadIdentities } from "./identities.js";
import { watch } from "./store.js";
import { button, card, empty, failure, field, filePicker, loading, notice, outcome, table }
	from "./widgets.js";

const UPLOAD_MAX = 16 * 1024 * 1024;
const ROWS_MAX = 200;

function lacking(ports) {
	return ports.filter(port => identityOf(port) && !identityOf(port).description).map(port =>
		`${portTitle(port)}, ${deviceName(port)} (${deviceIds(port.device)})`);
}

export function catalogueView(signal) {
	const list = h("div.stack", {}, loading("Reading the catalogue…"));
	const missing = h("div.outcome");
	const search = h("input", { type: "search", oninput: show });
	const result = outcome();
	const picker = filePicker("Upload an IODD…", ".zip,.xml",
		file => result.run(`Uploading ${file.name}…`, () => upload(file)));
	const showMissing = renderer(missing, names => names.length > 0 &&
		notice("plain", `Without a description: ${names.join("; ")}.`));
	let entries = null;

	function changed() {
		rereadIdentities();
		return load();
	}

	async function upload(file) {
		if (file.size > UPLOAD_MAX)
			throw new Error(`${file.name} has more than 16 MiB`);
		await post(`${STANDARD}/iodds/file`, file).finally(changed);
		return `${file.name} is in the catalogue.`;
	}

	async function remove(entry) {
		const { vendorId, deviceId, ioLinkRevision: revision } = entry;

		if (!await confirmed(signal, `Remove ${entry.deviceName}?`, "Remove",
			"Every uploaded release of this description is removed."))
			return null;
		await send("DELETE", `${STANDARD}/iodds`, { query: { vendorId, deviceId, revision } });
		await changed();
		return "The description is removed.";
	}

	function row(entry) {
		return [entry.deviceName, entry.vendorName, deviceIds(entry), entry.ioLinkRevision,
			`${entry.version} of ${entry.releaseDate}`,
			needsToken(button("Remove",
				() => result.run("Removing…", () => remove(entry)), "link"))];
	}

	function show() {
		if (!entries)
			return;
		const wanted = search.value.trim().toLowerCase();
		const found = entries.filter(entry =>
			[entry.deviceName, entry.vendorName, deviceIds(entry)].join(" ").toLowerCase()
				.includes(wanted));

		fill(list, !found.length ? empty(wanted ? "No description matches" : "No descriptions") :
			card("", table(["Device", "Vendor", "IDs", "IO-Link", "Release", "Action"],
				found.slice(0, ROWS_MAX).map(row))),
		found.length > ROWS_MAX &&
			h("p.muted", {}, `These are ${ROWS_MAX} of ${found.length}. Search for the others.`));
	}

	async function load() {
		try {
			entries = await get(`${STANDARD}/iodds`, {}, signal);
			show();
		} catch (error) {
			fill(list, failure(error, load));
		}
	}

	picker.button.classList.add("primary");
	watch(signal, ({ ports }) => showMissing(lacking(ports)));
	load();
	return [h("h1", {}, "Descriptions"),
		h("p.muted", {}, "An IODD gives a device's values their names, units and menus. Upload " +
			"the vendor's zip, which has the pictures too, or the XML file."),
		h("div.toolbar", {}, h("div.actions", {}, needsToken(picker.button), picker.input),
			h("div.actions", {}, field("Search", search))),
		result.element, missing, list];
}
