import { Option } from 'commander';
import { isRecord, own } from '../../../rules/src';
import { Failure } from '../failure';
import { suggest } from '../suggest';
import { quote } from '../text';
import { flagPath, type Flag, type FlagFile } from './flagFile';
import type { Path } from './tree';

export const envOption = (byDefault: string) =>
  new Option('-e, --env <name>', `the environment, in a file that has them (default: ${byDefault})`);

/** The flags as they are written, whichever environment is selected. */
export const writtenFlags = (file: FlagFile) =>
  file.env === undefined ? file.payload.features : (file.root.value as FlagFile['payload']).features;

/** What a flag says for one environment. */
function overrideOf(flag: Flag | undefined, env: string): Flag | undefined {
  const override = isRecord(flag?.environments) ? own(flag.environments, env) : undefined;
  return isRecord(override) ? override : undefined;
}

/** A flag in one environment, whose fields replace the shared ones. With no value there, it does not exist there. */
function resolve(flag: Flag | undefined, env: string): Flag | undefined {
  if (!isRecord(flag) || !('environments' in flag)) return flag;
  const resolved: Flag = { ...flag, ...overrideOf(flag, env) };
  delete resolved.environments;
  return 'defaultValue' in resolved || 'rules' in resolved ? resolved : undefined;
}

export const listEnvironments = ({ environments }: FlagFile) => environments.map((name) => quote(name)).join(', ');

/** The file as one environment sees it; without a name, the file itself. Throws a `Failure` for an unknown name. */
export function inEnvironment(file: FlagFile, env: string | undefined): FlagFile {
  if (env === undefined || env === file.env) return file;
  if (!file.environments.includes(env)) {
    const fix = file.environments.length
      ? `It has ${listEnvironments(file)}. ${suggest(env, file.environments, '')}`.trim()
      : 'It declares none, so leave out --env.';
    throw new Failure(`${file.name} has no environment ${quote(env)}. ${fix}`);
  }
  const flags = Object.entries(writtenFlags(file)).flatMap(([key, flag]) => {
    const resolved = resolve(flag, env);
    return resolved === undefined ? [] : [[key, resolved] as const];
  });
  return { ...file, env, payload: { ...file.payload, features: Object.fromEntries(flags) } };
}

/** For a command whose result is that of one environment. */
export function expectEnvironment(file: FlagFile): FlagFile {
  if (file.env !== undefined || !file.environments.length) return file;
  throw new Failure(`${file.name} has environments. Choose one with --env: ${listEnvironments(file)}.`);
}

/** The selected environment, else all of them. */
const namesInView = ({ env, environments }: FlagFile) => (env === undefined ? environments : [env]);

/** The file as each environment in view sees it; a file without environments, as it is. */
export const viewsOf = (file: FlagFile) =>
  file.environments.length ? namesInView(file).map((env) => inEnvironment(file, env)) : [file];

/** A flag as each environment in view has it; in a file without environments, its one definition. */
export function definitionsOf(file: FlagFile, key: string): (Flag | undefined)[] {
  const flag = own(writtenFlags(file), key);
  return file.environments.length ? namesInView(file).map((env) => resolve(flag, env)) : [flag];
}

/** The blocks in which a flag is written: the shared one, then those of the environments in view. */
export function blocksOf(file: FlagFile, key: string): { flag: Flag; path: Path }[] {
  const flag = own(writtenFlags(file), key);
  if (!isRecord(flag)) return [];
  const path = flagPath(file, key);
  const overrides = namesInView(file).flatMap((env) => {
    const override = overrideOf(flag, env);
    return override ? [{ flag: override, path: [...path, 'environments', env] }] : [];
  });
  return [{ flag, path }, ...overrides];
}

/** Whether the selected environment has its own value for a field of a flag. */
export const isOverridden = (file: FlagFile, key: string, field: keyof Flag) =>
  file.env !== undefined && field in (overrideOf(own(writtenFlags(file), key), file.env) ?? {});

/** The path of the block from which the selected environment takes a field of a flag. */
export const blockPath = (file: FlagFile, key: string, field: keyof Flag): Path =>
  isOverridden(file, key, field) ? [...flagPath(file, key), 'environments', file.env!] : flagPath(file, key);
