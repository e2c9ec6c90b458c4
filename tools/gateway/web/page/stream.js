// SPDX-License-Identifier: GPL-2.0
// Follows the live stream of a port, and takes it up again when it breaks.

import { send } from "./api.js";
import { repeat } from "./timing.js";

const RETRY_MS = 1000;

async function read(number, signal, take) {
	const response = await send("GET", `/web/ports/${number}/live`, { signal });
	const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
	let rest = "";

	while (!document.hidden) {
		const { value, done } = await reader.read().catch(() => ({ done: true }));

		if (done)
			throw new Error("the live values have stopped");
		const lines = (rest + value).split("\n");

		rest = lines.pop();
		if (lines.length)
			take(lines.map(line => JSON.parse(line)));
	}
	await reader.cancel();
}

// take() gets the lines that have come together.
export function followPort(number, signal, take, fail) {
	repeat(signal, RETRY_MS, () => read(number, signal, take).catch(fail));
}
