/** Matches the texts that have these parts in order, and captures what lies between them. */
export const wildcard = (parts: string[]) =>
  new RegExp(`^${parts.map((part) => part.replace(/[^\w\s-]/g, '\\$&')).join('(.*)')}$`, 's');
