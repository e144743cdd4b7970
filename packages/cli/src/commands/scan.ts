import { EXIT } from '../failure';
import { loadFlags, withSourceOptions, type SourceOptions } from '../file/source';
import { today } from '../lifecycle';
import { formatPlace } from '../problem';
import { scanProject, type ScanOptions } from '../scan/project';
import { compare } from '../scan/report';
import { wildcard } from '../scan/wildcard';
import { count, printable, printJson, quote } from '../text';
import { defineCommand } from './define';

const PROGRESS_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

interface Options extends SourceOptions {
  ci?: boolean;
  json?: boolean;
  exclude?: string[];
  ignore?: string[];
}

async function scanWithProgress(roots: string[], options: ScanOptions) {
  const draw = (text: string) => process.stderr.isTTY && process.stderr.write(CLEAR_LINE + text);
  let drawnAt = 0;
  try {
    const onProgress = (done: number, total: number) => {
      if (Date.now() - drawnAt < PROGRESS_MS) return;
      drawnAt = Date.now();
      draw(`Scanning: ${done.toLocaleString('en')} of ${count(total, 'file')}`);
    };
    return await scanProject(roots, { ...options, onProgress });
  } finally {
    draw('');
  }
}

function print({ findings, possiblyUsed, computed, skipped }: Awaited<ReturnType<typeof compare>>, files: number) {
  const oneLine = (text: string) => printable(text.replace(/\s+/g, ' '));
  const lines = [
    ...findings.flatMap(({ code, message, reads = [], ...place }) => [
      `${formatPlace(place)}: ${code}: ${message}`,
      ...reads.map((read) => `  read at ${formatPlace(read)}`),
    ]),
    ...possiblyUsed.map((use) => `${formatPlace(use)}: possibly used: ${quote(use.key)}`),
    ...computed.map((read) => `${formatPlace(read)}: computed key, not checked: ${oneLine(read.expression)}`),
    ...skipped.map((part) => `${formatPlace(part)}: not fully read: ${oneLine(part.cause)}`),
  ];
  const total = `${findings.length ? count(findings.length, 'finding') : 'No findings'} in ${count(files, 'file')}.`;
  console.log([...lines, ...(lines.length ? [''] : []), total].join('\n'));
}

async function scan(source: string, dirs: string[], options: Options) {
  const { ci, json, exclude = [], ignore = [] } = options;
  const flags = await loadFlags(source, options);
  const scanned = await scanWithProgress(dirs.length ? dirs : ['.'], { exclude, flagFile: source });
  const { files } = scanned;
  const ignored = ignore.map((pattern) => wildcard(pattern.split('*')));
  const report = await compare(flags, scanned, today(), ignored);
  const ok = report.findings.length === 0;
  if (ci && !ok) process.exitCode = EXIT.findings;
  if (json) printJson({ ok, files: files.length, ...report });
  else print(report, files.length);
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

export const scanCommand = () =>
  withSourceOptions(
    defineCommand('scan', {
      summary: 'find unknown keys, unused flags and flags that are due for removal',
      examples: ['flags.yaml src', `flags.yaml src --ci --ignore 'backend-*'`],
      exits: ['the scan ran', 'the flags are unreadable, or --ci met findings'],
    }),
  )
    .argument('<source>', 'a flag file, or the address of a payload')
    .argument('[dirs...]', 'folders or files of source code (default: this folder)')
    .option('--ci', 'fail on findings')
    .option('--exclude <path>', 'skip this path, or anything of this name; * is any text; repeatable', collect)
    .option('--ignore <key>', 'report nothing about this key, in which * is any text; repeatable', collect)
    .option('--json', 'print the report as JSON')
    .action(scan);
