/** A 32-bit hash of a text. It is the one that Statsig calls `djb2`, and must stay so. */
export const hash = (text: string) => text.split('').reduce((sum, unit) => (sum * 31 + unit.charCodeAt(0)) >>> 0, 0);
