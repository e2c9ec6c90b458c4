// SPDX-License-Identifier: GPL-2.0
// Read-only or not: the token's dialog, the banners, and the controls that need the token.

import { send, token } from "./api.js";
import { openDialog } from "./dialog.js";
import { h, renderer, setText } from "./dom.js";
import { sentence } from "./format.js";
import { refresh, state, watch } from "./store.js";
import { button, field, outcome } from "./widgets.js";

// Marks a control that changes something.
export function needsToken(control) {
	control.dataset.needsToken = "";
	control.disabled = !state.mayWrite;
	return control;
}

async function tryToken(offered) {
	if (!/^[!-~]+$/.test(offered))
		throw new Error("the token is wrong");
	await send("POST", "/web/session", { as: offered });
	token.set(offered);
	await refresh();
}

function askForToken() {
	const input = h("input", { type: "password", autocomplete: "off", required: true });
	const result = outcome();

	return openDialog({
		title: "Allow changes",
		action: "Unlock",
		content: [
			h("p", {}, "The token is in the file that the gateway's ",
				h("code", {}, "--token-file"), " names. This tab keeps it until it is closed."),
			field("Token", input), result.element],
		async submit() {
			await result.run("Checking…", () => tryToken(input.value.trim()));
			return state.mayWrite;
		},
	});
}

function lockOrUnlock() {
	if (!state.mayWrite)
		return askForToken();
	token.forget();
	return refresh();
}

function readOnlyText(hasToken) {
	if (hasToken)
		return [h("b", {}, "Read-only."), " Changes need the gateway's token. ",
			button("Enter the token", askForToken, "link")];
	return [h("b", {}, "Read-only."), " To allow changes, start the gateway with ",
		h("code", {}, "--token-file"), "."];
}

export function showAccess(signal) {
	const [lock, banner, offline] = ["lock", "read-only", "offline"].map(
		id => document.getElementById(id));
	const showBanner = renderer(banner, readOnlyText);

	lock.addEventListener("click", lockOrUnlock);
	watch(signal, ({ known, problem, mayWrite, hasToken }) => {
		const denied = Boolean(problem) && problem.status === 403;
		const stale = Boolean(problem) && !denied;

		setText(lock, mayWrite ? "Lock" : "Unlock");
		lock.hidden = !hasToken && !denied;
		banner.hidden = !known || mayWrite;
		showBanner(hasToken);
		offline.hidden = !stale;
		if (stale)
			setText(offline, `${sentence(problem.message)} What is shown is out of date.`);
		document.body.classList.toggle("stale", stale);
		for (const control of document.querySelectorAll("[data-needs-token]"))
			control.disabled = !mayWrite;
	});
}
