import { EXIT, Failure } from '../failure';
import { decryptionOption, loadSource } from '../file/source';
import { today } from '../lifecycle';
import { formatPlace } from '../problem';
import { sourceFiles } from '../scan/files';
import { scanProject } from '../scan/project';
import { compare } from '../scan/report';
import { wildcard } from '../scan/wildcard';
import { count, printable, printJson } from '../text';
import { defineCommand } from './define';

const PROGRESS_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

interface Options {
  ci?: boolean;
  json?: boolean;
  exclude?: string[];
  ignore?: string[];
  decryptionKey?: string;
}

async function scanWithProgress(files: string[]) {
  const draw = (text: string) => process.stderr.isTTY && process.stderr.write(CLEAR_LINE + text);
  let drawnAt = 0;
  try {
    return await scanProject(files, (done) => {
      if (Date.now() - drawnAt < PROGRESS_MS) return;
      drawnAt = Date.now();
      draw(`Scanning: ${done.toLocaleString('en')} of ${count(files.length, 'file')}`);
    });
  } finally {
    draw('');
  }
}

function print({ findings, computed, skipped }: ReturnType<typeof compare>, files: number) {
  const oneLine = (text: string) => printable(text.replace(/\s+/g, ' '));
  const lines = [
    ...findings.flatMap(({ code, message, reads = [], ...place }) => [
      `${formatPlace(place)}: ${code}: ${message}`,
      ...reads.map((read) => `  read at ${formatPlace(read)}`),
    ]),
    ...computed.map((read) => `${formatPlace(read)}: computed key, not checked: ${oneLine(read.expression)}`),
    ...skipped.map((part) => `${formatPlace(part)}: not fully read: ${oneLine(part.cause)}`),
  ];
  const total = `${findings.length ? count(findings.length, 'finding') : 'No findings'} in ${count(files, 'file')}.`;
  console.log([...lines, ...(lines.length ? [''] : []), total].join('\n'));
}

async function scan(source: string, dirs: string[], { ci, json, exclude = [], ignore = [], decryptionKey }: Options) {
  const flags = await loadSource(source, decryptionKey);
  const roots = dirs.length ? dirs : ['.'];
  const files = sourceFiles(roots, exclude);
  if (!files.length) throw new Failure(`There is no JavaScript, TypeScript, HTML or Vue file in ${roots.join(', ')}.`);

  const ignored = ignore.map((pattern) => wildcard(pattern.split('*')));
  const report = compare(flags, await scanWithProgress(files), today(), ignored);
  const ok = report.findings.length === 0;
  if (ci && !ok) process.exitCode = EXIT.findings;
  if (json) printJson({ ok, files: files.length, ...report });
  else print(report, files.length);
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

export const scanCommand = () =>
  defineCommand('scan', {
    summary: 'find unknown keys, unused flags and flags that are due for removal',
    examples: ['flags.yaml src', `flags.yaml src --ci --ignore 'backend-*'`],
    exits: ['the scan ran', 'the flags are unreadable, or --ci met findings'],
  })
    .argument('<source>', 'a flag file, or the address of a payload')
    .argument('[dirs...]', 'folders or files of source code (default: this folder)')
    .option('--ci', 'fail on findings')
    .option('--exclude <path>', 'skip this path, or anything of this name; * is any text; repeatable', collect)
    .option('--ignore <key>', 'report nothing about this key, in which * is any text; repeatable', collect)
    .addOption(decryptionOption())
    .option('--json', 'print the report as JSON')
    .action(scan);
