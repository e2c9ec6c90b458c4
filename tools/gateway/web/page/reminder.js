// SPDX-License-Identifier: GPL-2.0
// A port with data storage undoes a change that is not backed up. This says so, and offers it.

import { needsToken } from "./access.js";
import { get } from "./api.js";
import { h } from "./dom.js";
import { button, outcome } from "./widgets.js";

export function backupReminder({ port, device, signal }) {
	const result = outcome();

	function backUp() {
		result.run("Backing up…", async () => {
			await device.post("backup", { task: "upload" });
			return "The device's parameters are backed up.";
		});
	}

	async function changed() {
		const shelf = await get(`/web/ports/${port().number}/backup`, {}, signal).catch(() => ({}));

		if (shelf.backup && shelf.mode !== "off")
			result.show("warning", h("span", {}, "This port has a backup, which can undo the " +
				"change when the link next starts."), needsToken(button("Back up now", backUp)));
	}

	result.element.classList.add("sticky");
	return { element: result.element, changed };
}
