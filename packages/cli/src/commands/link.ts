import { signLink } from 'halyard-flags/server';
import { causeOf, EXIT, Failure } from '../failure';
import { loadFlags, withSourceOptions, type SourceOptions } from '../file/source';
import { suggest } from '../suggest';
import { printJson, quote } from '../text';
import { defineCommand } from './define';

interface Options extends SourceOptions {
  expires: string;
  flags?: string;
  json?: boolean;
}

/** A variable, and no option: a secret on the command line shows in the shell's history and in the process list. */
const SECRET_VARIABLE = 'HALYARD_LINK_SECRET';
const SECONDS: Record<string, number> = { s: 1, m: 60, h: 60 * 60, d: 24 * 60 * 60 };

function parseDuration(text: string) {
  const [, amount, unit = ''] = /^(\d{1,5})([smhd])$/.exec(text) ?? [];
  const seconds = Number(amount) * (SECONDS[unit] ?? 0);
  if (seconds > 0) return seconds;
  throw new Failure(`--expires must be a time such as 30m, 12h or 7d, not ${quote(text)}.`);
}

function checkAddress(address: string) {
  if (URL.canParse(address) && /^https?:$/.test(new URL(address).protocol)) return;
  throw new Failure(`${quote(address)} is no page's address. Write it like https://shop.example.com/cart.`);
}

function parseOverride(text: string): [key: string, value: unknown] {
  const split = text.indexOf('=');
  if (split < 1) throw new Failure(`${quote(text)} is no override. Write it like new-checkout=true.`);
  const [key, value] = [text.slice(0, split), text.slice(split + 1)];
  try {
    return [key, JSON.parse(value)];
  } catch (error) {
    if (!/^[[{"]/.test(value)) return [key, value];
    throw new Failure(`The value of ${quote(key)} starts like JSON, but is none: ${causeOf(error)}`);
  }
}

/** A link with a misspelt key, or a value of another type, would quietly show nothing new. */
async function checkOverrides(overrides: [string, unknown][], source: string, options: SourceOptions) {
  const { name, payload } = await loadFlags(source, options);
  for (const [key, value] of overrides) {
    if (!Object.hasOwn(payload.features, key)) {
      const fix = suggest(key, Object.keys(payload.features), 'Check its spelling.');
      throw new Failure(`${name} has no flag ${quote(key)}. ${fix}`, EXIT.findings);
    }
    const usual = payload.features[key]?.defaultValue;
    if (usual == null || value === null || typeof usual === typeof value) continue;
    const fix = typeof usual === 'string' ? ` For text, write '${key}="${JSON.stringify(value)}"'.` : '';
    throw new Failure(`${quote(key)} has values like ${quote(usual)}, not ${quote(value)}.${fix}`, EXIT.findings);
  }
}

async function link(address: string, texts: string[], options: Options) {
  checkAddress(address);
  const entries = texts.map(parseOverride);
  const expiresIn = parseDuration(options.expires);
  const secret = process.env[SECRET_VARIABLE];
  if (!secret) throw new Failure(`Set ${SECRET_VARIABLE} to the \`links.secret\` of the app's server.`);
  if (options.flags) await checkOverrides(entries, options.flags, options);

  const overrides = Object.fromEntries(entries);
  const expires = new Date(Date.now() + expiresIn * 1000).toISOString();
  let url: string;
  try {
    url = signLink(address, { overrides, secret, expiresIn });
  } catch (error) {
    throw new Failure(causeOf(error));
  }
  if (options.json) return printJson({ url, overrides, expires });
  for (const [key, value] of Object.entries(overrides)) console.error(`${quote(key)} is ${quote(value)}`);
  console.error(`The link works until ${expires}.`);
  console.log(url);
}

export const linkCommand = () =>
  withSourceOptions(
    defineCommand('link', {
      summary: `print a link that overrides flags, signed with ${SECRET_VARIABLE}`,
      examples: ['https://shop.example.com/cart new-checkout=true button=express --expires 2d'],
      exits: ['the link was printed', 'with --flags, an override does not fit them'],
    })
      .argument('<url>', "the page's address")
      .argument('<overrides...>', 'key=value, where the value is JSON or else text')
      .option('--expires <time>', 'how long the link works, such as 30m, 12h or 7d', '7d')
      .option('--flags <source>', 'a flag file or address to check the keys and types against'),
  )
    .option('--json', 'print the link, its overrides and its end as JSON')
    .action(link);
