// SPDX-License-Identifier: GPL-2.0
// Questions that have to be answered before anything else.

import { h, newId } from "./dom.js";
import { button } from "./widgets.js";

// submit() tells whether the dialog may close. Resolves to whether it was submitted.
export function openDialog({ title, content, action, submit = () => true, signal }) {
	const heading = h("h2", { id: newId() }, title);
	const dialog = h("dialog.card", { "aria-labelledby": heading.id });
	const cancel = () => dialog.close();

	async function onsubmit(event) {
		event.preventDefault();
		if (await submit())
			dialog.close("submitted");
	}

	// Cancel comes first, so that it has the focus and a stray Enter does nothing.
	dialog.append(h("form.stack", { onsubmit }, heading, content,
		h("div.actions.end", {}, button("Cancel", cancel), h("button.primary", {}, action))));
	document.body.append(dialog);
	dialog.showModal();
	if (signal)
		signal.addEventListener("abort", cancel);
	return new Promise(resolve => dialog.addEventListener("close", () => {
		dialog.remove();
		resolve(dialog.returnValue === "submitted" && !(signal && signal.aborted));
	}));
}

// The question goes away with the view that has asked it, as when the device is swapped.
export function confirmed(signal, title, action, ...paragraphs) {
	const content = paragraphs.filter(Boolean).map(text => h("p", {}, text));

	return signal.aborted ? false : openDialog({ title, action, signal, content });
}
