/** Stops the rewriting of a file that must stay as it is. Its message tells the user why. */
export class Unfit extends Error {}

export const UNPARSED = 'this file does not parse';
