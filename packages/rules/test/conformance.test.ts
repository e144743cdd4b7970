import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runExperiment } from 'halyard-flags';
import { bucketRanges, chooseVariation, equalWeights } from '../src/experiment';
import { hash } from '../src/hash';
import { asGrowthBook, holds, memoryStore, open } from './support';

const file = join(__dirname, '../../../../shared/conformance/growthbook-cases.json');

/** The cases that expect GrowthBook 1.x's coercion, and give `false` without it. */
const needsCoercion = /^(missing attribute with comparison operators|comparing numbers and strings)/;

const round = (value) =>
  JSON.parse(JSON.stringify(value, (_, part) => (typeof part === 'number' ? +part.toFixed(6) : part)));
const variationsOf = (length) => Array.from({ length }, (_, index) => index);

function openFor({ attributes, features = {}, savedGroups, contextualBandits, ...experiments }, options) {
  return open({ features, savedGroups, contextualBandits }, attributes, {
    experiments: { forceByQuery: true, ...experiments },
    ...options,
  }).client;
}

if (!existsSync(file)) {
  test.skip(`GrowthBook's cases are not at ${file}`, () => {});
} else {
  const cases = JSON.parse(readFileSync(file, 'utf8'));
  // Wrapped, because Jest takes a parameter that a case leaves out for a callback.
  const each = (group, check) =>
    test.each(cases[group].map((fields) => [fields[0], fields]))(`${group}: %s`, (_, fields) => check(...fields));

  describe.each([false, true])('with typeCoercion %s', (typeCoercion) => {
    each('evalCondition', (name, condition, attributes, expected, savedGroups) => {
      const wanted = expected && (typeCoercion || !needsCoercion.test(name));
      expect(holds(condition, attributes, { savedGroups, typeCoercion })).toBe(wanted);
    });

    for (const group of ['feature', 'contextualBandit']) {
      each(group, (_, setup, key, expected) => {
        expect(asGrowthBook(openFor(setup, { typeCoercion }).getFeature(key))).toEqual(expected);
      });
    }

    each('run', (_, setup, experiment, value, inExperiment, hashUsed) => {
      const result = runExperiment(openFor(setup, { typeCoercion }), experiment);
      expect([result.value, result.inExperiment, result.hashUsed]).toEqual([value, inExperiment, hashUsed]);
    });

    each('stickyBucket', (_, setup, stored, key, expected, afterwards) => {
      const store = memoryStore();
      stored.forEach(store.saveAssignments);
      const before = { ...store.documents };
      const feature = openFor(setup, { typeCoercion, stickyBuckets: store }).getFeature(key);
      expect(feature.experimentResult ?? null).toEqual(expected);
      // A case lists only the user's own documents; those of others stay as they were.
      expect(store.documents).toEqual({ ...before, ...afterwards });
    });
  });

  each('getQueryStringOverride', (_, key, url, count, expected) => {
    const result = runExperiment(openFor({ url }), { key, variations: variationsOf(count) });
    expect(result.inExperiment ? result.variationId : null).toBe(expected);
  });

  each('inNamespace', (_, id, namespace, expected) => {
    const result = runExperiment(openFor({ attributes: { id } }), { key: 'test', variations: [0, 1], namespace });
    expect(result.inExperiment).toBe(expected);
  });

  // No public call takes a bare bucket or an empty seed, or shows ranges.
  each('hash', (seed, value, version, expected) => expect(hash(seed, value, version)).toBe(expected ?? NaN));

  each('chooseVariation', (_, bucket, ranges, expected) => expect(chooseVariation(bucket, ranges)).toBe(expected));

  each('getBucketRange', (_, [count, coverage, weights], expected) => {
    expect(round(bucketRanges({ variations: variationsOf(count), coverage, weights }))).toEqual(round(expected));
  });

  each('getEqualWeights', (count, expected) => {
    expect(round(equalWeights({ variations: variationsOf(count) }))).toEqual(round(expected));
  });
}
