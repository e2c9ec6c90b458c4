// SPDX-License-Identifier: GPL-2.0
// The process data of a port, with a plot of each input. Outputs are shown, and never written.

import { fill, h, renderer, setText } from "./dom.js";
import { sentence } from "./format.js";
import { plot } from "./plot.js";
import { invalidity, unitOf, valueList, valuesOf } from "./readings.js";
import { followPort } from "./stream.js";
import { button, card, empty, field, loading, notice, select } from "./widgets.js";

const SPANS = [["10000", "10 s"], ["30000", "30 s"], ["300000", "5 min"]];
const POINTS_MAX = 3000;

function trace({ kind }) {
	const [name, text, unit] = [h("h3"), h("span"), h("small")];
	const { canvas, draw } = plot(kind === "switch");
	const element = h(`section.card.trace.${kind}`, {},
		h("header", {}, name, h("p.reading", {}, text, " ", unit)), kind !== "text" && canvas);
	const history = [];

	return {
		element,
		add({ time, lost }, { value, min, max }) {
			history.push({ time, lost, value, min, max });
			history.splice(0, history.length - POINTS_MAX);
		},
		show(value, now, span) {
			setText(name, value.name);
			setText(text, value.text);
			setText(unit, unitOf(value));
			canvas.setAttribute("aria-label", `Plot of ${value.name}`);
			draw(history, now, span);
		},
	};
}

function renderOutputs(side) {
	return side && card("Outputs", valueList(side.values), h("p.muted", {}, side.failSafe ?
		"No program drives the outputs, so the port's fail-safe holds." :
		"A program drives the outputs.", side.invalid && ` ${sentence(side.invalid)}`));
}

function renderMessage({ problem, waiting, idle, invalid, octets }) {
	if (problem)
		return notice("error", sentence(problem));
	if (waiting)
		return loading("Waiting for values…");
	if (idle)
		return empty("No process data", h("p", {}, "Values appear when the port operates."));
	return [invalidity({ invalid }), octets && notice("plain", h("span", {},
		"Nothing describes this data. ", h("a", { href: "#/descriptions" }, "Upload the IODD"),
		" to get names, units and plots."))];
}

export function liveTab({ port, signal }) {
	const [message, grid, outputs] = [h("div.outcome"), h("div.traces"), h("div.outcome")];
	const showMessage = renderer(message, renderMessage);
	const showOutputs = renderer(outputs, renderOutputs);
	const span = select(SPANS, SPANS[1][0], draw);
	const pause = button("Pause", () => {
		paused = !paused;
		pause.textContent = paused ? "Resume" : "Pause";
		grid.classList.toggle("paused", paused);
	});
	const controls = h("div.actions.end", { hidden: true }, field("Time shown", span), pause);
	const { link, number } = port();
	let traces = [], shape, newest = { values: [] }, paused = false;

	function draw() {
		newest.values.forEach((value, position) =>
			traces[position].show(value, newest.time, Number(span.value)));
	}

	function record(line) {
		const { input } = line.readings || {};
		const values = input ? valuesOf(port(), input) : [];
		// Numbers in another layout or unit do not belong on the same curve.
		const present = JSON.stringify([input && input.layout, values.map(({ unit }) => unit)]);

		if (present !== shape) {
			traces = values.map(trace);
			fill(grid, traces.map(({ element }) => element));
			shape = present;
			newest = { values: [] };
		}
		values.forEach((value, position) => traces[position].add(line, value));
		if (!paused)
			newest = { values, time: line.time };
	}

	function take(all) {
		const lines = all.filter(line => line.link === link && !(line.readings || {}).pending);

		if (!lines.length)
			return;
		const { input, output } = lines[lines.length - 1].readings || {};

		lines.forEach(record);
		grid.classList.remove("stale");
		controls.hidden = !input || !input.values.length;
		showMessage({ idle: !input && !output, invalid: input && input.invalid,
			octets: input && !input.values.length });
		showOutputs(output && { ...output, values: valuesOf(port(), output) });
		draw();
	}

	showMessage({ waiting: true });
	followPort(number, signal, take, error => {
		grid.classList.add("stale");
		showMessage({ problem: error.message });
	});
	return [message, grid, controls, outputs];
}
