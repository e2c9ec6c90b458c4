// SPDX-License-Identifier: GPL-2.0
// Requests to the gateway, and the token that goes with them.

export const STANDARD = "/iolink/v1";
export const NO_DESCRIPTION = 601;
export const NOT_APPLICABLE = 702;

// For this tab only, and gone with it.
export const token = {
	get: () => sessionStorage.getItem("token"),
	set: value => sessionStorage.setItem("token", value),
	forget: () => sessionStorage.removeItem("token"),
};

export class ApiError extends Error {
	constructor(message, status = 0, code = 0) {
		super(message);
		this.status = status;
		this.code = code;
	}
}

// The library's messages are ASCII, with \xNN for other octets, and may start with the port.
export function readable(message) {
	return message.replace(/^iolink\d+: /, "").replace(/(\\x[89a-f][0-9a-f])+/g, run =>
		new TextDecoder().decode(Uint8Array.from(run.split("\\x").slice(1),
			digits => parseInt(digits, 16))));
}

export async function send(method, path, { query = {}, body, signal, as = token.get() } = {}) {
	const search = new URLSearchParams(query).toString().replace(/\+/g, "%20");
	const headers = as ? { Authorization: `Bearer ${as}` } : {};
	const isFile = body instanceof Blob;
	let response;

	if (body)
		headers["Content-Type"] = isFile ? "application/octet-stream" : "application/json";
	try {
		response = await fetch(search ? `${path}?${search}` : path,
			{ method, headers, signal, body: isFile ? body : JSON.stringify(body) });
	} catch (error) {
		throw new ApiError(method === "GET" ? "the gateway does not answer" :
			"the gateway does not answer, so it is not known whether this was done");
	}
	if (response.ok)
		return response;
	const cause = await response.json().catch(() => ({}));

	throw new ApiError(readable(cause.detail || cause.message || response.statusText),
		response.status, cause.code);
}

export async function get(path, query, signal) {
	return (await send("GET", path, { query, signal })).json();
}

export async function post(path, body, query) {
	const response = await send("POST", path, { query, body });

	return response.status === 204 ? null : response.json();
}

// Requests for the device that is on the port now. The gateway refuses them for any later one.
export function deviceApi({ number, link }) {
	const path = name => `/web/ports/${number}/${name}`;

	return {
		get: (name, query, signal) => get(path(name), { ...query, link }, signal),
		post: (name, body, query) => post(path(name), body, { ...query, link }),
		file: async (name, query) =>
			(await send("GET", path(name), { query: { ...query, link } })).blob(),
	};
}
