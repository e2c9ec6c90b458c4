// SPDX-License-Identifier: GPL-2.0
// One value over time, on a canvas. Each point has the extremes of the samples behind it.

import { h } from "./dom.js";

const MARGIN = { left: 56, right: 16, top: 8, bottom: 8 };
const AXIS_HEIGHT = 16;
const TIME_STEPS = 5;
// Points that lie further apart are not joined.
const GAP_MS = 1500;

// Round bounds around the points, and a round step between the grid's lines.
function scaleOf(points) {
	let low = Math.min(...points.map(point => point.min));
	let high = Math.max(...points.map(point => point.max));

	if (high - low <= Math.abs(high) * 1e-9) {
		const room = Math.abs(high) / 10 || 1;

		low -= room;
		high += room;
	}
	const rough = (high - low) / 4;
	const power = 10 ** Math.floor(Math.log10(rough));
	const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.999);

	return { low: Math.floor(low / step) * step, high: Math.ceil(high / step) * step, step };
}

function label(number, step) {
	const plain = Number((Math.round(number / step) * step).toPrecision(12));

	return String(plain).length > 8 ? plain.toExponential(2) : String(plain);
}

// The stretches of points that have a value.
function runsOf(points) {
	const runs = [];
	let last = null;

	for (const point of points) {
		if (point.min !== undefined && (!last || point.lost || point.time - last.time > GAP_MS))
			runs.push([]);
		last = point.min === undefined ? null : point;
		if (last)
			runs[runs.length - 1].push(point);
	}
	return runs;
}

function drawGrid(pen, { x, y, scale, now, span, height, isSwitch }, colour) {
	pen.font = "11px system-ui, sans-serif";
	pen.textBaseline = "middle";
	pen.textAlign = "right";
	for (let line = 0; line <= Math.round((scale.high - scale.low) / scale.step); line++) {
		const number = scale.low + line * scale.step;

		pen.fillStyle = colour("--line");
		pen.fillRect(MARGIN.left, Math.round(y(number)), x(now) - MARGIN.left, 1);
		pen.fillStyle = colour("--muted");
		pen.fillText(label(number, scale.step), MARGIN.left - 8, y(number));
	}
	pen.textAlign = "center";
	for (let step = 0; !isSwitch && step <= TIME_STEPS; step++) {
		const ago = span * step / TIME_STEPS;

		pen.fillText(step ? `−${ago / 1000} s` : "now", x(now - ago), height - AXIS_HEIGHT / 2);
	}
}

function drawRun(pen, run, { x, y, isSwitch }) {
	const line = new Path2D();
	const band = new Path2D();

	run.forEach((point, position) => {
		const value = point.value === undefined ? point.max : point.value;

		band.lineTo(x(point.time), y(point.max));
		// A pulse between two points still shows as a stroke.
		if (isSwitch && position)
			for (const level of [run[position - 1].value, point.min, point.max])
				line.lineTo(x(point.time), y(level));
		line.lineTo(x(point.time), y(value));
	});
	for (const point of [...run].reverse())
		band.lineTo(x(point.time), y(isSwitch ? 0 : point.min));
	pen.globalAlpha = isSwitch ? 0.15 : 0.35;
	pen.fill(band);
	pen.globalAlpha = 1;
	pen.stroke(line);
}

export function plot(isSwitch) {
	const canvas = h(isSwitch ? "canvas.plot.low" : "canvas.plot", { role: "img" });

	function draw(history, now, span) {
		const { width, height, top, bottom } = canvas.getBoundingClientRect();

		if (!width || bottom < -innerHeight || top > 2 * innerHeight)
			return;
		const runs = runsOf(history.filter(({ time }) => time >= now - span && time <= now));
		const scale = isSwitch || !runs.length ? { low: 0, high: 1, step: 1 } :
			scaleOf(runs.flat());
		const floor = height - MARGIN.bottom - (isSwitch ? 0 : AXIS_HEIGHT);
		const frame = {
			scale, now, span, height, isSwitch,
			x: time => MARGIN.left +
				(width - MARGIN.left - MARGIN.right) * (1 - (now - time) / span),
			y: number => floor -
				(floor - MARGIN.top) * (number - scale.low) / (scale.high - scale.low),
		};
		const style = getComputedStyle(canvas);
		const colour = name => style.getPropertyValue(name);
		const pen = canvas.getContext("2d");

		canvas.width = width * devicePixelRatio;
		canvas.height = height * devicePixelRatio;
		pen.scale(devicePixelRatio, devicePixelRatio);
		drawGrid(pen, frame, colour);
		pen.fillStyle = pen.strokeStyle = colour("--accent");
		pen.lineWidth = 1.75;
		pen.lineJoin = "round";
		for (const run of runs)
			drawRun(pen, run, frame);
	}

	return { canvas, draw };
}
