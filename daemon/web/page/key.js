// A key: it shows presses and gestures, and on simulated chips it can be pressed and held.

import { Controls } from "./controls.js";
import { html } from "./dom.js";

const PRESSING_KEYS = [" ", "Enter"];
// A click can be over in no time, and would be lost in the key's debouncing.
const SHORTEST_PRESS_MS = 100;

/**
 * @param {HTMLElement} button
 * @param {(pressed: boolean) => Promise<unknown>} simulate
 */
function makePressable(button, simulate) {
	let isHeld = false;
	/** @type {Promise<unknown>} */
	let done = Promise.resolve();

	/** @param {boolean} pressed */
	function hold(pressed) {
		if (pressed === isHeld)
			return;
		isHeld = pressed;
		done = done.then(() => simulate(pressed))
			.then(() => new Promise((resolve) => setTimeout(resolve, SHORTEST_PRESS_MS)));
	}

	/** @param {KeyboardEvent} event */
	function onKey(event) {
		if (!PRESSING_KEYS.includes(event.key))
			return;
		event.preventDefault();
		hold(event.type === "keydown");
	}

	button.addEventListener("pointerdown", (event) => {
		if (event.button !== 0)
			return;
		button.setPointerCapture(event.pointerId);
		hold(true);
	});
	button.addEventListener("keydown", onKey);
	button.addEventListener("keyup", onKey);
	// A screen reader clicks with neither pointer nor key.
	button.addEventListener("click", (event) => {
		if (event.detail === 0)
			[true, false].forEach(hold);
	});
	button.addEventListener("contextmenu", (event) => event.preventDefault());
	for (const end of ["pointerup", "pointercancel", "blur"])
		button.addEventListener(end, () => hold(false));
	window.addEventListener("pagehide", () => hold(false));
}

/**
 * @param {string} name
 * @param {boolean} isSimulated
 * @returns {import("./protocol.js").View}
 */
export function keyView(name, isSimulated) {
	const controls = new Controls({ key: name });
	const button = html("button", { class: "key" }, name);
	const gesture = html("small", { role: "status" });

	button.disabled = !isSimulated;
	if (isSimulated)
		makePressable(button, (pressed) => controls.send("simulate", { pressed }));
	return {
		root: html("li", {}, button, gesture, controls.notice),
		/** @param {{pressed?: boolean, action?: string}} message */
		update({ pressed, action }) {
			if (action === undefined || action === "press" || action === "release")
				button.setAttribute("aria-pressed", String(pressed || action === "press"));
			if (action && action !== "release")
				gesture.textContent = action;
		},
	};
}
