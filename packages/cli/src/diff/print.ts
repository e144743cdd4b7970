import { count, printable, quote } from '../text';
import type { Impact } from './impact';

const MAX_MOVES_SHOWN = 6;
const COLUMNS = ['before', 'after', 'gained', 'lost'] as const;

const CHANGES: Record<Impact['change'], string> = {
  added: 'added',
  removed: 'removed',
  changed: 'changed',
  indirect: 'changed through a prerequisite, group or bandit',
};

/** How one kind of output sets its parts. */
interface Style {
  code: (text: string) => string;
  heading: (text: string) => string[];
  table: (rows: string[][]) => string[];
  item: (text: string) => string;
}

export const TEXT: Style = {
  code: (text) => text,
  heading: (text) => [text],
  table(rows) {
    const widths = rows[0]!.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]!.length), 0));
    const pad = (cell: string, column: number) => (column ? cell.padStart(widths[column]!) : cell.padEnd(widths[0]!));
    return rows.map((row) => `  ${row.map(pad).join('   ')}`);
  },
  item: (text) => `  ${text}`,
};

export const MARKDOWN: Style = {
  code(text) {
    const fence = '`'.repeat((text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0) + 1);
    return fence.length > 1 ? `${fence} ${text} ${fence}` : fence + text + fence;
  },
  heading: (text) => [`#### ${text}`, ''],
  table([head = [], ...rows]) {
    // A backslash before the bar would cancel the one that is added, so it is written as JSON's escape.
    const escape = (cell: string) => cell.replace(/\\\\(?=\|)/g, '\\u005c').replaceAll('|', '\\|');
    const line = (cells: string[]) => `| ${cells.map(escape).join(' | ')} |`;
    return [line(head), line(head.map((_, column) => (column ? '--:' : '---'))), ...rows.map(line), ''];
  },
  item: (text) => `- ${text}`,
};

/** Neither a few users nor nearly all are rounded to none or all. */
function percent(share: number) {
  const rounded = Number((share * 100).toFixed(1));
  return share > 0 && !rounded ? '<0.1%' : share < 1 && rounded === 100 ? '>99.9%' : `${rounded}%`;
}

function describeExperiment(
  { key, users, switched, left, joined, rare }: Impact['experiments'][number],
  { code }: Style,
) {
  const amount = (part: number) => part.toLocaleString('en');
  const parts = [
    ...(users
      ? [`${amount(switched)} of its ${count(users, 'user')} (${percent(switched / users)}) change variation`]
      : []),
    ...(left ? [`${amount(left)} leave`] : []),
    ...(joined ? [`${amount(joined)} join`] : []),
  ];
  return `experiment ${code(quote(key))}: ${parts.join(', ')}${rare ? ', among users made to fit its rule' : ''}`;
}

function describeFlag({ key, env, change, affected, values, moves, experiments }: Impact, style: Style): string[] {
  const { code, heading, table, item } = style;
  const show = (value: unknown) => (value === null ? 'no value' : code(quote(value, 40)));
  const name = code(printable(key)) + (env === undefined ? '' : ` in ${code(printable(env))}`);
  const effect = affected
    ? `${percent(affected)} of users get`
    : moves.length
      ? 'a few users get'
      : 'none of these users gets';
  const rows = values.map((shares) => [show(shares.value), ...COLUMNS.map((column) => percent(shares[column]))]);
  const described = moves.slice(0, MAX_MOVES_SHOWN).map(({ from, to, share, rare, example }) => {
    const such = share < 1 ? `, such as ${code(quote(example, 200))}` : '';
    return `${show(from)} → ${show(to)} for ${rare ? 'a few' : percent(share)}${such}`;
  });
  const more = moves.length > MAX_MOVES_SHOWN ? [`and ${count(moves.length - MAX_MOVES_SHOWN, 'other move')}`] : [];
  return [
    ...heading(`${name}: ${CHANGES[change]}; ${effect} another value`),
    ...(affected ? table([['value', ...COLUMNS], ...rows]) : []),
    ...[...described, ...more, ...experiments.map((it) => describeExperiment(it, style))].map(item),
    '',
  ];
}

/** `usersFile` names where the users came from, unless they were generated. */
export function describe(impacts: Impact[], usersFile: string | undefined, style: Style): string {
  if (!impacts.length) return 'No flag gives anyone another value.';
  const switching = impacts.flatMap(({ experiments }) => experiments).filter(({ switched }) => switched).length;
  const sizes = [...new Set(impacts.map(({ users }) => users.toLocaleString('en')))].join(' or ');
  const whom =
    usersFile === undefined
      ? `${sizes} users generated from each flag's rules, and not of your traffic`
      : `the ${count(impacts[0]!.users, 'user')} in ${style.code(printable(usersFile))}`;
  return [
    ...impacts.flatMap((impact) => describeFlag(impact, style)),
    `${count(new Set(impacts.map(({ key }) => key)).size, 'flag')} changed. ${switching ? `Users change variation in ${count(switching, 'running experiment')}.` : 'Nobody in a running experiment changes variation.'}`,
    `Shares are of ${whom}.`,
  ].join('\n');
}
