import { logError } from './openClient';
import type { CommonOptions } from './page';

/** Asks the app's `consent` function. Anything but `true` is a refusal: the text "no" in a cookie is truthy too. */
export function hasConsent<R>(
  options: Pick<CommonOptions, 'logger'>,
  consent: (request: R) => boolean,
  request: R,
): boolean {
  try {
    const answer: unknown = consent(request);
    if (!answer || answer === true) return !!answer;
    throw new TypeError('`consent` must return `true` or `false`, and no promise or text. This counts as `false`.');
  } catch (thrown) {
    logError(options, thrown);
    return false;
  }
}
