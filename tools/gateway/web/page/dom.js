// SPDX-License-Identifier: GPL-2.0
// Makes elements. Strings only ever become text nodes, so nothing that a device says is markup.

function nodes(children) {
	return children.flat(Infinity).filter(child => child || child === 0);
}

// @tag is as "p.notice.error". Properties with a hyphen, "role" and "list" are attributes.
export function h(tag, properties = {}, ...children) {
	const [name, ...classes] = tag.split(".");
	const element = document.createElement(name);

	if (classes.length)
		element.classList.add(...classes);
	element.append(...nodes(children));
	for (const [key, value] of Object.entries(properties)) {
		if (value === undefined)
			continue;
		if (key.includes("-") || key === "role" || key === "list")
			element.setAttribute(key, value);
		else
			element[key] = value;
	}
	return element;
}

export function fill(element, ...children) {
	element.replaceChildren(...nodes(children));
}

// Leaves an equal text alone, and so the user's selection in it.
export function setText(element, text) {
	if (element.textContent !== text)
		element.textContent = text;
}

// Returns a function that fills @element with render(data), unless the data is as before.
export function renderer(element, render) {
	let shown = null;

	return data => {
		const key = JSON.stringify(data);

		if (key !== shown)
			fill(element, render(data));
		shown = key;
	};
}

// Marks the link that leads to what is shown.
export function markCurrent(link, current) {
	if (current)
		link.setAttribute("aria-current", "page");
	else
		link.removeAttribute("aria-current");
	return link;
}

let lastId = 0;

export function newId() {
	return `id${++lastId}`;
}
