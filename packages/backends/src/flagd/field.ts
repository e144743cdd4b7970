type Table = Readonly<Record<string, unknown>>;

/** A field of a definition file or a flag. The daemon takes its name in any case. */
export function field(holder: unknown, name: string): unknown {
  const table = Object(holder) as Table;
  return table[Object.keys(table).find((key) => key.toLowerCase() === name.toLowerCase()) ?? name];
}
