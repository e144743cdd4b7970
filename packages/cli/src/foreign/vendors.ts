import { isRecord } from '../../../rules/src';
import { fieldsOf, itemsOf, keyed, listed, type Format } from './format';

export const novi: Format = {
  id: 'novi',
  name: 'a Novi reply',
  reply: true,
  read(document) {
    const entries = listed(document, [], 'name');
    if (!entries?.some(({ fields }) => typeof fields.status === 'boolean' || fields.status === null)) return undefined;
    return entries.map(({ key, path }) => ({ key, path, values: [true] }));
  },
};

/** A flag gives its state, its variant or its payload, by the read's fallback, so only a plain switch has one type. */
export const posthog: Format = {
  id: 'posthog',
  name: 'a PostHog reply',
  reply: true,
  partial: true,
  read(document) {
    const { flags, errorsWhileComputingFlags } = fieldsOf(document);
    if (errorsWhileComputingFlags === undefined) return undefined;
    return keyed(flags, ['flags'])?.map(({ key, path, fields: { enabled, variant, metadata } }) => {
      const { description, payload } = fieldsOf(metadata);
      return { key, path, description, values: enabled && variant == null && payload == null ? [true] : [] };
    });
  },
};

/** The flag data of LaunchDarkly's server SDKs, and the list of its REST API, whose variations wrap their values. */
export const launchDarkly: Format = {
  id: 'launchdarkly',
  name: "LaunchDarkly's list of flags",
  reply: true,
  read(document) {
    const { flags, items } = fieldsOf(document);
    const entries = flags ? keyed(flags, ['flags']) : listed(items, ['items'], 'key');
    if (
      !entries?.some(({ fields }) => Array.isArray(fields.variations) && ('fallthrough' in fields || 'kind' in fields))
    )
      return;
    return entries.map(({ key, path, fields: { variations, prerequisites, description } }) => ({
      key,
      path,
      description,
      values: flags && Array.isArray(variations) ? variations : itemsOf(variations).map(({ value }) => value),
      closed: true,
      needs: itemsOf(prerequisites).map((parent) => String(parent.key)),
    }));
  },
};

/** What LaunchDarkly's browser SDK is sent: results, or the values that a server hands on to it. */
export const launchDarklyResults: Format = {
  id: 'launchdarkly',
  name: 'a LaunchDarkly reply',
  reply: true,
  read(document) {
    const entries = Object.entries(fieldsOf(document)).filter(([key]) => !key.startsWith('$'));
    const areValues = isRecord(fieldsOf(document).$flagsState);
    const areResults =
      entries.length > 0 && entries.every(([, it]) => isRecord(it) && 'value' in it && 'flagVersion' in it);
    if (!areValues && !areResults) return undefined;
    return entries.map(([key, it]) => ({ key, path: [key], values: [areValues ? it : fieldsOf(it).value] }));
  },
};
