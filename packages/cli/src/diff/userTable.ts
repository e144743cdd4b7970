import { parse } from 'csv-parse/sync';
import { quote } from '../text';
import { setAttribute, type Context } from './context';

/** How a cell of each type is read, and an example of one. `undefined` is a cell that is none. */
const CELLS = {
  number: {
    example: '1234.5',
    read: (cell: string) => (/^[-+]?(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?$/i.test(cell) ? Number(cell) : undefined),
  },
  boolean: {
    example: 'true',
    read: (cell: string) =>
      /^(true|yes|t|y|1)$/i.test(cell) ? true : /^(false|no|f|n|0)$/i.test(cell) ? false : undefined,
  },
  date: {
    example: '2030-01-31',
    read: (cell: string) => (/^\d{4}-\d\d-\d\d/.test(cell) ? cell.replace(' ', 'T') : undefined),
  },
  list: {
    example: 'a|b',
    read: (cell: string): unknown =>
      cell.startsWith('[') ? JSON.parse(cell) : cell.split(/[,;|]/).map((item) => item.trim()),
  },
};

export type CellType = keyof typeof CELLS;

/** The attributes that the rules look at, and what they take each for: a table does not say. Without a type it is text. */
export type Columns = ReadonlyMap<string, CellType | undefined>;

const DELIMITERS = [',', ';', '\t', '|'];
/** A spreadsheet may have a title above the heading. */
const MAX_HEADING_LINE = 10;

function readCell(cell: string, name: string, type: CellType | undefined, user: number): unknown {
  if (!type) return cell;
  const value = CELLS[type].read(cell);
  if (value !== undefined) return value;
  throw new Error(
    `user ${user} has ${quote(cell)} for ${quote(name)}, which the rules take for a ${type} such as ${CELLS[type].example}`,
  );
}

/** Contexts from a table whose heading names attributes, in any letter case. */
export function readTable(text: string, columns: Columns): Context[] {
  const known = new Map(Array.from(columns.keys(), (name) => [name.toLowerCase(), name]));
  const isHeading = (line: string) =>
    line.split(/[,;\t|]/).some((cell) => known.has(cell.replaceAll('"', '').trim().toLowerCase()));
  const lines = text.split(/\r\n?|\n/, MAX_HEADING_LINE);
  const start = Math.max(0, lines.findIndex(isHeading));
  const widthWith = (delimiter: string) => lines[start]!.split(delimiter).length;
  const [heading = [], ...rows] = parse(text, {
    from_line: start + 1,
    delimiter: DELIMITERS.reduce((best, other) => (widthWith(other) > widthWith(best) ? other : best)),
    record_delimiter: ['\r\n', '\n', '\r'],
    trim: true,
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
  });
  const names = heading.map((name) => (columns.has(name) ? name : (known.get(name.toLowerCase()) ?? name)));
  return rows.map((row, index) => {
    const user: Context = {};
    names.forEach((name, column) => {
      const cell = row[column];
      if (cell && !/^(null|\\N)$/i.test(cell))
        setAttribute(user, name, readCell(cell, name, columns.get(name), index + 1));
    });
    return user;
  });
}
