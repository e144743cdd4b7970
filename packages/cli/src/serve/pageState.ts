import { problemLines } from '../check/show';
import { inEnvironment } from '../file/environments';
import { appFlags, type FlagFile } from '../file/flagFile';
import { today } from '../lifecycle';
import type { PageState } from '../page/api';
import { revisionOf } from './applyEdit';
import { flagView } from './flagView';
import type { LiveFile } from './liveFile';

/** Gives the page's state as JSON for an environment; for any other name, in the one that apps get. */
export function createPageStates(live: LiveFile, writable: boolean) {
  /** Every open page and the reply to an edit want the same text, so the last for each environment is kept. */
  const made = new WeakMap<FlagFile, Map<string | undefined, { day: string; broken: unknown; json: string }>>();

  function describe(env: string | undefined, day: string): PageState {
    const { file, served, broken, problems } = live;
    const view = env === served.env ? served : inEnvironment(file, env);
    return {
      file: file.name,
      revision: revisionOf(file),
      writable,
      broken,
      problems: problemLines(problems),
      environments: file.environments,
      env,
      served: served.env,
      flags: appFlags(view).map(([key]) => flagView(file, view, key, day)),
    };
  }

  return (wanted: unknown): string => {
    const { file, served, broken } = live;
    const env = file.environments.find((name) => name === wanted) ?? served.env;
    const states = made.get(file) ?? made.set(file, new Map()).get(file)!;
    const day = today();
    let state = states.get(env);
    if (!state || state.day !== day || state.broken !== broken) {
      states.set(env, (state = { day, broken, json: JSON.stringify(describe(env, day)) }));
    }
    return state.json;
  };
}
