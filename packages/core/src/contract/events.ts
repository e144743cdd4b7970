import type { Experiment, Result } from '../../../rules/src';
import type { Context } from './register';

/** A user has seen a variation. */
export interface Exposure {
  experiment: Experiment;
  result: Result;
  /** The user who saw it. */
  context: Context;
}

/** A call of `track`. */
export interface TrackEvent {
  name: string;
  details: Readonly<Record<string, unknown>> | undefined;
  context: Context;
}
