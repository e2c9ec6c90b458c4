// SPDX-License-Identifier: GPL-2.0
// The backup of a port: making it, comparing it, restoring it, and its file.

import { needsToken } from "./access.js";
import { STANDARD, get, post, readable } from "./api.js";
import { contentTable, differenceTable } from "./backup-table.js";
import { confirmed } from "./dialog.js";
import { fill, h, renderer } from "./dom.js";
import { dateAndTime, deviceIds, portTitle, sentence } from "./format.js";
import { preferences } from "./preferences.js";
import { repeat } from "./timing.js";
import { button, card, empty, facts, failure, filePicker, loading, notice, outcome }
	from "./widgets.js";

const REREAD_MS = 2000;
// Half of what a request may have, to leave room for JSON's escapes.
const FILE_MAX = 128 * 1024;

const MODES = {
	"off": "Off: a replacement gets the backup only when you restore it",
	"backup-restore": "Backup and restore",
	"restore": "Restore",
	"automatic": "Automatic",
	"manual": "Manual",
};

function renderShelf({ mode, supervised, backup, problem, question, fault }) {
	return [
		[problem, fault].map(text => text && notice("error", sentence(readable(text)))),
		question && notice("warning", `${sentence(question)} Back up, restore, or accept.`),
		mode !== "off" && !supervised &&
			notice("warning", "iolinkd does not supervise this port, so nothing is automatic."),
		backup && backup.pending && notice("plain", "No device has got this backup yet."),
		facts([["Data storage", MODES[mode]], ...!backup ? [] : [
			["Made", backup.time && dateAndTime(new Date(backup.time * 1000))],
			["Of device", deviceIds(backup)],
			["Serial number", backup.serialNumber]]]),
	];
}

function saveFile(name, text) {
	const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));

	h("a", { href, download: name }).click();
	setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export function backupTab({ port, device, target, signal }) {
	const { number } = port();
	const path = `/web/ports/${number}/backup`;
	const query = { language: preferences.language };
	const [summary, problem, actions, differences, content] =
		[h("div.stack"), h("div.outcome"), h("div.actions"), h("div.outcome"), h("div.outcome")];
	const result = outcome();
	const ask = (...question) => confirmed(signal, ...question);
	const picker = filePicker("Import…", ".backup,text/plain",
		file => run("Importing…", () => importFile(file)));
	let shelf, turn = 0;

	async function backUp() {
		if (shelf.backup && !await ask("Replace the backup?", "Back up",
			"The parameters that the device has now take the place of the stored ones."))
			return null;
		await device.post("backup", { task: "upload" });
		return "The device's parameters are backed up.";
	}

	async function restore() {
		const { digest } = shelf.backup;

		if (!await ask("Restore the backup?", "Restore",
			"The stored parameters take the place of the device's.", target()))
			return null;
		await device.post("backup", { task: "download", digest });
		return "The device has the backup's parameters.";
	}

	async function accept() {
		if (await ask("Accept the device as it is?", "Accept",
			"Nothing is transferred, and the device operates with its own parameters.", target()))
			await device.post("backup", { task: "acknowledge" });
	}

	async function compare() {
		const found = differenceTable(shelf.backup,
			await device.post("backup", { task: "read" }, query));

		fill(differences, found && card("Differences", found));
		return found ? null : "The device has the backup's parameters.";
	}

	async function importFile(file) {
		if (file.size > FILE_MAX)
			throw new Error(`${file.name} is too large for a backup`);
		if (!await ask(`Import ${file.name}?`, "Import", "It takes the place of the port's backup.",
			shelf.mode !== "off" && "The device gets it when its link next starts."))
			return null;
		await post(`${path}/file`, { text: await file.text() });
		return "The file is the port's backup now. Restore gives it to the device.";
	}

	async function clear() {
		if (!await ask("Clear the backup?", "Clear", "The device keeps its parameters."))
			return null;
		await post(`${STANDARD}/masters/1/ports/${number}/datastorage`,
			{ header: {}, content: "" });
		return "The backup is cleared.";
	}

	function run(waitText, work) {
		result.run(waitText, () => {
			fill(differences);
			return work().finally(load);
		});
	}

	const change = (text, waitText, work, kind) =>
		needsToken(button(text, () => run(waitText, work), kind));
	const buttons = {
		backUp: change("Back up", "Backing up…", backUp, "primary"),
		restore: change("Restore", "Restoring…", restore),
		compare: change("Compare", "Reading the device…", compare),
		accept: change("Accept", "Accepting…", accept),
		export: button("Export", () => saveFile(`${portTitle(port())}.backup`, shelf.backup.file)),
		import: needsToken(picker.button),
		clear: change("Clear", "Clearing…", clear),
	};
	const showSummary = renderer(summary, renderShelf);
	const showContent = renderer(content, backup => backup ? card("Content", contentTable(backup)) :
		empty("No backup", h("p", {}, "Back the device up, or import a file.")));

	function show() {
		const { backup } = shelf;
		const fits = backup && backup.fits;
		const offered = { backUp: port().device, restore: fits, compare: fits, export: backup,
			accept: shelf.question || shelf.fault, import: true, clear: backup || shelf.problem };

		showSummary({ ...shelf, supervised: port().supervised });
		showContent(backup);
		for (const [name, control] of Object.entries(buttons))
			control.hidden = !offered[name];
		actions.hidden = false;
	}

	async function load() {
		const mine = ++turn;
		const reply = await get(path, query, signal).catch(error => ({ error }));

		if (mine !== turn)
			return;
		fill(problem, reply.error && failure(reply.error));
		if (!reply.error) {
			shelf = reply;
			show();
		} else if (!shelf) {
			fill(summary);
		}
	}

	fill(summary, loading("Reading the backup…"));
	fill(actions, Object.values(buttons), picker.input);
	actions.hidden = true;
	repeat(signal, REREAD_MS, load);
	return [card("", problem, summary, actions, result.element), differences, content];
}
