// SPDX-License-Identifier: GPL-2.0
// What is known of each port's device. It is read once for a link, not with every look.

import { deviceApi } from "./api.js";
import { deviceIds } from "./format.js";
import { preferences } from "./preferences.js";
import { announce } from "./store.js";

const RETRY_MS = 5000;
// A browser has six connections to a gateway, and slow devices must not hold them all.
const LOADS_MAX = 3;
export const NO_PICTURE = "/web/page/device.svg";

const entries = new Map();
let loads = 0;

// Other layouts mean that a description has come or gone, or that a setting has changed.
function keyOf(port) {
	const { input = {}, output = {} } = port.readings || {};

	return JSON.stringify([port.state, preferences.language, input.layout, output.layout]);
}

function dropPicture(entry) {
	if (entry.picture)
		URL.revokeObjectURL(entry.picture);
	entry.picture = null;
	entry.pictureName = null;
}

async function loadPicture(port, entry) {
	const name = (entry.identity.description || {}).picture;

	if (name === entry.pictureName)
		return;
	dropPicture(entry);
	if (!name)
		return;
	// Many descriptions come without their pictures.
	const image = await deviceApi(port).file("picture", { name }).catch(() => null);

	entry.picture = image && URL.createObjectURL(image);
	entry.pictureName = name;
}

async function load(port, entry) {
	entry.key = keyOf(port);
	entry.loading = true;
	loads++;
	try {
		entry.identity = await deviceApi(port).get("identity",
			{ language: preferences.language });
		await loadPicture(port, entry);
	} catch (error) {
		entry.identity = { ...entry.identity, problem: error.message };
	}
	entry.retry = entry.identity.problem ? Date.now() + RETRY_MS : Infinity;
	entry.loading = false;
	loads--;
	announce();
}

// Null while there is no device, or it has not been read yet. An @urgent one jumps the queue.
export function identityOf(port, urgent = false) {
	let entry = entries.get(port.number);

	if (!entry || entry.link !== port.link) {
		dropPicture(entry || {});
		entry = { link: port.link };
		entries.set(port.number, entry);
	}
	if (!port.device)
		return null;
	const settled = !(port.readings && port.readings.pending);
	const due = settled && entry.key !== keyOf(port) || Date.now() > entry.retry;

	if (due && !entry.loading && (urgent || loads < LOADS_MAX))
		load(port, entry);
	return entry.identity ? { ...entry.identity, picture: entry.picture || NO_PICTURE } : null;
}

export function descriptionOf(port) {
	return (identityOf(port) || {}).description;
}

export function deviceName(port) {
	const { description = {}, productName } = identityOf(port) || {};

	if (!port.device)
		return "";
	return description.variant || productName || description.deviceName ||
		`Device ${deviceIds(port.device)}`;
}

// The catalogue has changed.
export function rereadIdentities() {
	for (const entry of entries.values()) {
		entry.key = null;
		entry.pictureName = null;
	}
}
