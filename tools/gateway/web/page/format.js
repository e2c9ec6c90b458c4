// SPDX-License-Identifier: GPL-2.0
// Numbers and sentences for people.

export function hex(number, digits) {
	return `0x${number.toString(16).padStart(digits, "0")}`;
}

export function spacedOctets(digits) {
	return digits.replace(/..(?=.)/g, "$& ");
}

export function capitalised(text) {
	return text.charAt(0).toUpperCase() + text.slice(1);
}

// "single_point" becomes "Single point".
export function words(name) {
	return capitalised(name.replace(/[-_]/g, " "));
}

export function sentence(text) {
	return capitalised(/[.!?]$/.test(text) ? text : `${text}.`);
}

export function milliseconds(us) {
	return `${us / 1000} ms`;
}

export function deviceIds({ vendorId, deviceId }) {
	return `${vendorId}:${deviceId}`;
}

export function portTitle(port) {
	return port.label || `Port ${port.number}`;
}

export function dateAndTime(date) {
	return date.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}
