import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { run } from './run.mjs';

/** A program's path: from the environment variable `setting`, or on PATH by one of its `names`; else `undefined`. */
export function findProgram(setting, names) {
  const named = process.env[setting];
  if (named && !existsSync(named)) throw new Error(`${setting} names no file: ${named}`);
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return named || onPath.find((path) => existsSync(path));
}

export const mayUseApt = () => process.getuid?.() === 0 && existsSync('/etc/debian_version');

export function installWithApt(name) {
  run('apt-get', ['update']);
  run('apt-get', ['install', '-y', name], { DEBIAN_FRONTEND: 'noninteractive' });
}

/** Unpacks a Debian package into an empty `folder`. Unlike installing it, this starts none of its services. */
export function unpackWithApt(name, folder) {
  mkdirSync(folder, { recursive: true });
  run('apt-get', ['update']);
  run('apt-get', ['-o', 'APT::Sandbox::User=root', 'download', name], {}, folder);
  run('dpkg-deb', ['--extract', readdirSync(folder).find((file) => file.endsWith('.deb')), '.'], {}, folder);
}
