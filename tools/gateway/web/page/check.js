// SPDX-License-Identifier: GPL-2.0
// Checks an entry while it is typed. The gateway checks again, and the device has the last word.

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
// Raw values and bit patterns are left to the gateway.
const UNSCALED = /^(raw:.+|0x[0-9a-f]+|[0-9a-f]+h|[01 ]+b)$/i;
// Bounds that were scaled, or are of a float, are not exact.
const SLACK = 1e-7;

function within(number, { min = -Infinity, max = Infinity }) {
	return number >= min - Math.abs(min) * SLACK && number <= max + Math.abs(max) * SLACK;
}

function checkNumber({ choices, ranges, unit, allowed }, entry) {
	const text = entry.trim();
	const digits = unit && text.endsWith(unit) ? text.slice(0, -unit.length).trim() : text;

	if (choices.some(({ name }) => name.toLowerCase() === text.toLowerCase()) ||
		UNSCALED.test(text))
		return null;
	if (/\d,\d/.test(digits))
		return "Write decimals with a point, and no thousands separator.";
	if (!NUMBER.test(digits))
		return allowed ? `Not a number. Allowed: ${allowed}` : "Not a number.";
	if (!ranges.some(range => within(Number(digits), range)))
		return `Out of range. Allowed: ${allowed}`;
	return null;
}

// What is wrong with @entry for @item, or null.
export function problemWith(item, entry) {
	if (["unsigned", "signed", "float"].includes(item.type))
		return checkNumber(item, entry);
	if (item.type === "string" && new TextEncoder().encode(entry).length > item.bits / 8)
		return `Too long. Allowed: ${item.allowed}`;
	return null;
}
