// SPDX-License-Identifier: GPL-2.0
// Follows the gateway's ports and events, and tells the views.

import { get, token } from "./api.js";
import { preferences } from "./preferences.js";
import { repeat } from "./timing.js";

const POLL_MS = 500;
const PATIENCE_MS = 10000;
const EVENTS_MAX = 1024;

export const state = { known: false, problem: null, ports: [], events: [], mayWrite: false };

const watchers = new Set();
let asked = 0;
let taken = 0;

// Calls @watcher now and after each look at the gateway, until @signal is aborted.
export function watch(signal, watcher) {
	if (signal.aborted)
		return;
	watchers.add(watcher);
	signal.addEventListener("abort", () => watchers.delete(watcher));
	watcher(state);
}

export function announce() {
	for (const watcher of [...watchers])
		if (watchers.has(watcher))
			watcher(state);
}

export function findPort(number) {
	return state.ports.find(port => port.number === number);
}

function newestEvent() {
	return state.events.length ? state.events[state.events.length - 1].seq : 0;
}

function take(reply, after) {
	// A gateway that has started anew counts its events from 1, so the next look gets them all.
	const restarted = reply.started !== state.started;
	const news = reply.events.filter(event => event.seq > newestEvent());
	let events = [...state.events, ...news].slice(-EVENTS_MAX);

	if (restarted)
		events = after ? [] : reply.events;
	Object.assign(state, reply, { events, known: true, problem: null });
}

export async function refresh() {
	const after = newestEvent();
	const offered = token.get();
	const turn = ++asked;
	let reply, problem;

	try {
		reply = await get("/web/state", { after, language: preferences.language },
			AbortSignal.timeout(PATIENCE_MS));
	} catch (error) {
		problem = error;
	}
	if (turn < taken || offered !== token.get())
		return;
	taken = turn;
	if (reply)
		take(reply, after);
	else
		state.problem = problem;
	// Beyond loopback, nothing may be seen without the token.
	if (problem && problem.status === 403)
		Object.assign(state, { known: false, ports: [], events: [], mayWrite: false });
	announce();
}

export function follow(signal) {
	repeat(signal, POLL_MS, refresh);
}
