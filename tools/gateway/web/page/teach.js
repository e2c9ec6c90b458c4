// SPDX-License-Identifier: GPL-2.0
// Teaches a smart sensor step by step, beside what it measures.

import { needsToken } from "./access.js";
import { confirmed } from "./dialog.js";
import { fill, h, renderer } from "./dom.js";
import { valueList, valuesOf } from "./readings.js";
import { backupReminder } from "./reminder.js";
import { signalCards, signalName } from "./signals.js";
import { watch } from "./store.js";
import { button, card, empty, failure, field, loading, outcome, select } from "./widgets.js";

// "final" is the step that changes a setpoint.
const METHODS = {
	single: {
		name: "Single value", steps: { first: "Teach" }, final: "first",
		help: "Bring the target to where the signal has to switch.",
	},
	two_value: {
		name: "Two values", final: "apply",
		steps: { first: "Take point 1", second: "Take point 2", apply: "Apply" },
		help: "Take one point with the target and one without. The sensor makes the setpoint " +
			"from both.",
	},
	dynamic: {
		name: "Dynamic", steps: { first: "Start", second: "Stop" }, final: "second",
		help: "Start, let the process run through its extremes, and stop.",
	},
	window: {
		name: "Window", steps: { first: "Teach" }, final: "first",
		help: "Bring the target to the middle of the window. Both setpoints change.",
	},
};

function methodOf(id) {
	return METHODS[id.replace(/_sp2$/, "")];
}

function methodName(id) {
	return id === "window" ? methodOf(id).name :
		`${methodOf(id).name}, setpoint ${id.endsWith("_sp2") ? 2 : 1}`;
}

// @changed is called when a teach has ended, well or not.
function teachCard({ device, signal: lifetime, target }, { signals, methods, teach }, changed) {
	const signal = select(signals.map(({ number }) => [number, signalName(number)]),
		(teach || {}).signal || signals[0].number, show);
	const method = select(methods.map(id => [id, methodName(id)]),
		(teach || {}).method || methods[0], show);
	const [help, steps, result] = [h("p"), h("div.actions"), outcome()];
	let open = teach;

	async function take(step) {
		const request = { signal: Number(signal.value), method: method.value, step };
		const { final } = methodOf(request.method);

		if (step === final && !open && !await confirmed(lifetime,
			`Teach ${signalName(request.signal).toLowerCase()}?`, "Teach",
			"What the sensor measures now replaces the setpoint.", target()))
			return null;
		try {
			open = (await device.post("teach", request)).teach;
		} catch (error) {
			open = await changed(step === final, open);
			show();
			throw error;
		}
		if (!open)
			await changed(step === final);
		show();
		if (step === "cancel")
			return "The teach is cancelled. The setpoints are as they were.";
		return open ? null : `${signalName(request.signal)} is taught.`;
	}

	function stepButton(step, text) {
		const allowed = open ? open.steps.includes(step) : step === "first";
		const taken = open && open.points.includes(step);
		const control = button(taken ? `${text} ✓` : text,
			() => result.run("The sensor is at work…", () => take(step)),
			allowed && !taken && step !== "cancel" && "primary");

		control.disabled = !allowed;
		return allowed ? needsToken(control) : control;
	}

	function show() {
		const hadFocus = steps.contains(document.activeElement);
		const plan = methodOf((open || { method: method.value }).method);

		if (open) {
			signal.value = open.signal;
			method.value = open.method;
		}
		signal.disabled = method.disabled = Boolean(open);
		help.textContent = plan.help;
		fill(steps, Object.entries(plan.steps).map(([step, text]) => stepButton(step, text)),
			open && stepButton("cancel", "Cancel"));
		// Not on the next button: a key that is held must not run through the steps.
		if (hadFocus)
			help.focus();
	}

	help.tabIndex = -1;
	show();
	return card("Teach", h("div.fields", {}, field("Signal", signal), field("Method", method)),
		help, steps, result.element);
}

function nowCard({ port, signal }) {
	const values = h("div");
	const show = renderer(values, valueList);

	watch(signal, () => {
		const { input, pending } = port().readings || {};

		if (!pending)
			show(input ? valuesOf(port(), input) : []);
	});
	return card("Now", values);
}

function sensorView(tab, sensor) {
	const reminder = backupReminder(tab);
	const problem = h("div.outcome");
	const cards = signalCards(sensor.signals, async request => {
		await tab.device.post("signals", request);
		await reread(true);
	});

	// Returns the teach that is open, or @assumed if that cannot be told.
	async function reread(written, assumed) {
		if (written)
			reminder.changed();
		try {
			const news = await tab.device.get("signals", {}, tab.signal);

			cards.update(news.signals);
			fill(problem);
			return news.teach;
		} catch (error) {
			fill(problem, failure(error, () => reread(false)));
			return assumed;
		}
	}

	return [h("div.columns", {}, sensor.methods.length ? teachCard(tab, sensor, reread) :
		card("Teach", h("p", {}, "The switch point of this sensor cannot be taught.")),
	nowCard(tab)), problem, cards.content, reminder.element];
}

export function teachTab(tab) {
	const body = h("div.stack");
	const menus = `#/port/${tab.port().number}/parameters`;

	async function load() {
		fill(body, loading("Reading the device…"));
		try {
			const sensor = await tab.device.get("signals", {}, tab.signal);

			fill(body, sensor.signals.length ? sensorView(tab, sensor) : empty(
				"This device has no teach by the Smart Sensor Profile",
				h("p", {}, "A teach of the vendor's own is among its ",
					h("a", { href: menus }, "parameters"), ".")));
		} catch (error) {
			fill(body, failure(error, load));
		}
	}

	load();
	return body;
}
