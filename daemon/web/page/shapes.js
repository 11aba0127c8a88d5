// The outline of every LED, as SVG path data, in the order of the cell's bits.

/** @typedef {[number, number]} Point */
/** @typedef {{width: number, leds: string[]}} Shape The width includes the space after it. */

export const HEIGHT = 100;
const GAP = 1.5;
const SPACING = 20;

/** @type {(...corners: Point[]) => string} */
const polygon = (...corners) => `M${corners.join("L")}Z`;

/** @type {(x: number, y: number, radius: number) => string} */
const dot = (x, y, r) => `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0Z`;

/**
 * A stroke with pointed ends, which stops short of the two joints that it runs between.
 * @param {Point} from
 * @param {Point} to
 * @param {number} half Of its thickness.
 * @returns {string}
 */
function stroke([x0, y0], [x1, y1], half) {
	const length = Math.hypot(x1 - x0, y1 - y0);
	const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
	/** @type {(along: number, across: number) => Point} */
	const at = (along, across) => [x0 + dx * along - dy * across, y0 + dy * along + dx * across];
	const [start, end] = [GAP, length - GAP];

	return polygon(at(start, 0), at(start + half, half), at(end - half, half),
		at(end, 0), at(end - half, -half), at(start + half, -half));
}

/**
 * A slanted stroke that fills two opposite corners of the space between four straight ones.
 * @param {Point} from
 * @param {Point} to
 * @param {number} half Of the straight strokes' thickness.
 * @returns {string}
 */
function diagonal(from, to, half) {
	const [sx, sy] = [Math.sign(to[0] - from[0]), Math.sign(to[1] - from[1])];
	const inset = half + GAP;
	const [x0, y0] = [from[0] + sx * inset, from[1] + sy * inset];
	const [x1, y1] = [to[0] - sx * inset, to[1] - sy * inset];
	const [dx, dy] = [sx * half, sy * half * 2.4];

	return polygon([x0, y0], [x0 + dx, y0], [x1, y1 - dy], [x1, y1], [x1 - dx, y1], [x0, y0 + dy]);
}

/**
 * @param {number} width
 * @param {number} half Of the strokes' thickness.
 * @param {string} strokes Each as its two joints, which are numbered like a telephone's keys.
 * @returns {Shape} With the point as its last LED.
 */
function character(width, half, strokes) {
	const columns = [half, width / 2, width - half];
	const rows = [half, HEIGHT / 2, HEIGHT - half];
	/** @type {(key: string) => Point} */
	const joint = (key) => [columns[(Number(key) - 1) % 3], rows[Math.floor((Number(key) - 1) / 3)]];
	const leds = strokes.split(" ").map((keys) => {
		const [from, to] = [joint(keys[0]), joint(keys[1])];
		const isStraight = from[0] === to[0] || from[1] === to[1];

		return (isStraight ? stroke : diagonal)(from, to, half);
	});

	return { width: width + SPACING, leds: [...leds, dot(width + 9, HEIGHT - 5.5, 5.5)] };
}

export const CHARACTERS = {
	"7seg": character(56, 5.5, "13 36 69 79 47 14 46"),
	"14seg": character(68, 4.25, "13 36 69 79 47 14 45 56 15 25 35 57 58 59"),
	"16seg": character(68, 4.25, "12 23 36 69 78 89 47 14 45 56 15 25 35 57 58 59"),
};

/** @type {Shape} */
export const COLON = { width: 11 + SPACING, leds: [dot(5.5, 31, 5.5) + dot(5.5, 69, 5.5)] };

/**
 * @param {number} size
 * @returns {Shape}
 */
export function bar(size) {
	const [pitch, width, margin] = [21, 15, 14];
	const leds = Array.from({ length: size }, (_, n) => (
		`M${n * pitch},${margin}h${width}V${HEIGHT - margin}h${-width}Z`
	));

	return { width: (size - 1) * pitch + width + SPACING, leds };
}
