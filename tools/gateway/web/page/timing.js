// SPDX-License-Identifier: GPL-2.0
// Waiting.

export function sleep(ms) {
	return new Promise(resolve => setTimeout(resolve, ms));
}

// A browser has few connections to one gateway, so a hidden tab must not use any.
export function visible() {
	return new Promise(resolve => {
		if (document.hidden)
			document.addEventListener("visibilitychange", resolve, { once: true });
		else
			resolve();
	});
}

// Runs @work again and again, with a pause after each run.
export async function repeat(signal, ms, work) {
	while (!signal.aborted) {
		await work();
		await sleep(ms);
		await visible();
	}
}
