// A panel's card: its picture, and its controls.

import { Controls } from "./controls.js";
import { query } from "./daemon.js";
import { Display } from "./display.js";
import { html } from "./dom.js";
import { notificationsView } from "./notifications.js";

/** @typedef {import("./protocol.js").Frame} Frame */
/** @typedef {import("./protocol.js").PanelState} PanelState */

const DESCRIBE_MS = 1000;
// A picture that is wider than about seven digits gets a row of its own.
const LONG_WIDTH = 550;

/**
 * @param {string} name
 * @param {PanelState & {showing: string}} state
 * @returns {string} The picture in words.
 */
function describe(name, { power, brightness, showing }) {
	if (!power || brightness === 0)
		return `${name} is dark`;
	return showing ? `${name} shows ${showing}` : `${name} shows no text`;
}

/**
 * @param {string} name
 * @param {import("./protocol.js").Layout} layout
 * @returns {import("./protocol.js").View}
 */
export function panelView(name, layout) {
	const controls = new Controls({ panel: name });
	const display = new Display(layout);
	const hasCharacters = layout.cells.some((kind) => kind.endsWith("seg"));
	const notifications = notificationsView(controls);
	const offline = html("span", { class: "badge", "data-tone": "bad" }, "A chip is offline");
	const root = html("section", { class: "card panel", "aria-label": `Panel ${name}` },
		html("header", { class: "line" },
			html("h2", { class: "name" }, name), offline, controls.power(`Power of ${name}`)),
		html("div", { class: "glass" }, display.root),
		hasCharacters ? controls.text() : "",
		layout.bars ? html("div", { class: "row" }, controls.percent("bar", "Bar")) : "",
		controls.light("colors" in layout), notifications.root, controls.notice);
	let isAsking = false;

	root.classList.toggle("long", display.width > LONG_WIDTH);

	// No event has the text on view, so it is asked for, and far less often than frames come.
	async function askWhatShows() {
		const state = await query({ cmd: "get", panel: name }).catch(() => null);

		display.root.setAttribute("aria-label", state ? describe(name, state) : name);
	}

	/** @param {Frame} frame */
	function showFrame(frame) {
		display.show(frame);
		if (isAsking)
			return;
		isAsking = true;
		setTimeout(() => {
			isAsking = false;
			askWhatShows();
		}, DESCRIBE_MS);
	}

	/** @param {PanelState & {showing?: string}} state */
	function showState(state) {
		controls.update({ ...state, bar: state.pages.main.bar || 0 });
		notifications.update(state.notifications);
		offline.hidden = state.online;
		if (state.showing !== undefined)
			display.root.setAttribute("aria-label", describe(name, { ...state, showing: state.showing }));
	}

	return {
		root,
		update(message) {
			if (message.event === "frame")
				showFrame(message);
			else if ("notifications" in message)
				showState(message);
		},
	};
}
