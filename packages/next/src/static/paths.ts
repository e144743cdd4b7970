import type { Settings } from './options';

function decoded(segment: string) {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** A path as the app's folders spell it. */
function plain(path: string) {
  const trimmed = path.endsWith('/') ? path.slice(0, -1) : path;
  return trimmed.split('/').map(decoded).join('/');
}

const isWithin = (path: string, folder: string) => `${path}/`.startsWith(`${folder}/`);

/** Whether a path is one of the pages'. */
export const covers = ({ paths }: Settings, path: string) =>
  paths.some((pattern) =>
    pattern.endsWith('/*') ? isWithin(plain(path), plain(pattern.slice(0, -2))) : plain(path) === plain(pattern),
  );

/** Whether a path leads into the folder of variants. */
export const hides = ({ base }: Settings, path: string) =>
  plain(path).toLowerCase().startsWith(`${base.toLowerCase()}/`);

/** The code and the public path in a variant's own path. */
export function splitVariantPath({ base }: Settings, path: string) {
  const [code, ...rest] = path.split('/').slice(base.split('/').length);
  return { code, path: `/${rest.filter(Boolean).join('/')}` };
}
