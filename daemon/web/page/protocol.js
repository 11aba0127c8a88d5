// The shapes of docs/protocol.md, as far as the page reads them. Types only: never served.

/**
 * @typedef {Record<string, unknown>} Fields
 * @typedef {"7seg" | "14seg" | "16seg" | "colon" | "bar"} CellKind
 * @typedef {{cells: CellKind[], bars?: number[], points: boolean[], colors?: string[]}} Layout
 * @typedef {{pin?: string, red?: string, green?: string, blue?: string}} Pins
 *
 * @typedef {object} Listing
 * @property {Record<string, Layout>} panels
 * @property {Record<string, Pins>} leds
 * @property {Record<string, Pins>} outputs
 * @property {Record<string, Pins>} keys
 *
 * @typedef {{type: string, online: boolean, error: ?string, resets: ?number}} Chip
 * @typedef {{version: string, simulated: boolean, chips: Record<string, Chip>}} Status
 *
 * @typedef {{segments: (number | string)[], colons: boolean[]}} Picture
 * @typedef {Picture & {brightness: number, rgb?: string, blink?: Picture & {period: number}}} Frame
 *
 * @typedef {{power: boolean, brightness: number, blink: string | number, color?: string}} Light
 * @typedef {Fields & {name?: string, priority: number, duration?: number}} Notification
 * @typedef {{pages: Record<string, Fields>, notifications: Notification[]}} Contents
 * @typedef {Light & Contents & {text: string, online: boolean}} PanelState
 *
 * @typedef {Record<string, any>} Message A reply or an event.
 *
 * @typedef {object} View What stands on the page for one panel, LED, output, key or chip.
 * @property {HTMLElement} root
 * @property {(message: any) => void} update Takes its `get`, and each of its events.
 */

export {};
