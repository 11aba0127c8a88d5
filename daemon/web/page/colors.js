// The colours that the daemon knows by name, as it mixes them.

/** @type {Record<string, string>} */
const NAMED = {
	red: "#ff0000", orange: "#ff8000", amber: "#ffbf00", yellow: "#ffff00", lime: "#40ff00",
	green: "#00ff00", cyan: "#00ffff", blue: "#0000ff", purple: "#8000ff", magenta: "#ff00ff",
	pink: "#ff4080", white: "#ffffff", black: "#000000",
};

const DIES = ["red", "green", "blue"];

/**
 * @param {string} color A name, or #rrggbb.
 * @param {string[]} dies Those that are wired: with no blue one, white is yellow.
 * @returns {string} #rrggbb
 */
export function rgbOf(color = "white", dies = DIES) {
	const rgb = NAMED[color.toLowerCase()] || color;

	return `#${DIES.map((die, n) => dies.includes(die) ? rgb.slice(1 + 2 * n, 3 + 2 * n) : "00").join("")}`;
}
