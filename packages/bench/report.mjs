/** A number to three significant digits. */
export const figure = (number) => number.toLocaleString('en', { maximumSignificantDigits: 3 });

/** Prints a table whose columns are the rows' keys. */
export function printTable(title, rows) {
  const columns = Object.keys(rows[0]);
  const lines = [columns, ...rows.map((row) => columns.map((column) => String(row[column])))];
  const widths = columns.map((_, index) => Math.max(...lines.map((line) => line[index].length)));
  const pad = (cell, index) => (index ? cell.padStart(widths[index]) : cell.padEnd(widths[index]));
  console.log(`\n${title}\n${lines.map((line) => `  ${line.map(pad).join('   ')}`).join('\n')}`);
}

/** Prints what `race` gives. `scale` turns a round's milliseconds into `unit`. */
export function printRace(title, results, unit, scale = 1) {
  printTable(
    title,
    results.map(({ name, time, ratio, renders }) => ({
      '': name,
      [unit]: figure(time * scale),
      ratio: figure(ratio),
      ...(renders === undefined ? {} : { renders }),
    })),
  );
}
