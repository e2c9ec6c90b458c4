// SPDX-License-Identifier: GPL-2.0
// Starts the page, and shows the view that the address names.

import { showAccess } from "./access.js";
import { catalogueView } from "./catalogue.js";
import { fill, h, markCurrent, setText } from "./dom.js";
import { eventsView } from "./events.js";
import { overview } from "./overview.js";
import { portView } from "./port.js";
import { follow, state, watch } from "./store.js";
import { empty, loading } from "./widgets.js";

const main = document.getElementById("view");
const forever = new AbortController().signal;
let current = { lifetime: new AbortController() };

function waiting() {
	if (state.problem && state.problem.status === 403)
		return { key: "locked", make: () => ({ content: empty("Locked",
			h("p", {}, "This gateway shows nothing without its token. Choose Unlock.")) }) };
	return { key: "waiting", make: () => ({ content: loading("Asking the gateway…") }) };
}

function routeOf([section, number]) {
	const plain = (key, view) => ({ key, make: signal => ({ content: view(signal) }) });

	if (!state.known)
		return waiting();
	if (section === "port" && /^\d+$/.test(number))
		return { key: `port/${number}`, make: signal => portView(Number(number), signal) };
	if (section === "events")
		return plain("events", eventsView);
	if (section === "descriptions")
		return plain("descriptions", catalogueView);
	return plain("", overview);
}

function show(navigated) {
	const address = location.hash.split("/").slice(1);
	const { key, make } = routeOf(address);
	const isNew = key !== current.key;

	if (isNew) {
		const lifetime = new AbortController();

		current.lifetime.abort();
		current = { key, lifetime, ...make(lifetime.signal) };
		fill(main, current.content);
		for (const link of document.querySelectorAll("#sections a"))
			markCurrent(link, link.hash === `#/${key.replace(/^port.*/, "")}`);
	}
	if (current.open && (isNew || navigated))
		current.open(address.slice(2));
	if (isNew && navigated) {
		main.focus({ preventScroll: true });
		scrollTo(0, 0);
	}
}

addEventListener("hashchange", () => show(true));
showAccess(forever);
watch(forever, ({ host = "" }) => {
	setText(document.getElementById("host"), host);
	document.title = host ? `${host} · IO-Link for Linux` : "IO-Link for Linux";
	show(false);
});
follow(forever);
