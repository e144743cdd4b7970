import { createClient, localFlags } from 'halyard-flags';

/** A sticky store over GrowthBook's `attribute||value` map of documents. */
export function memoryStore(documents = {}) {
  return {
    documents,
    getAssignments: (name, value) => documents[`${name}||${value}`],
    saveAssignments(saved) {
      documents[`${saved.attributeName}||${saved.attributeValue}`] = saved;
    },
  };
}

/** A client on local flags, and the exposures that it fires. */
export function open(flags, context = {}, { typeCoercion, ...options } = {}) {
  const backend = localFlags(flags, { typeCoercion });
  const client = createClient({ backend, context, storage: false, ...options });
  const exposures = [];
  client.on('exposure', ({ experiment, result }) => exposures.push({ experiment, result }));
  return { client, backend, exposures };
}

/** Whether a condition lets these attributes through. */
export function holds(condition, attributes, { savedGroups, typeCoercion } = {}) {
  const features = { flag: { defaultValue: false, rules: [{ condition, force: true }] } };
  return open({ features, savedGroups }, attributes, { typeCoercion }).client.getFeature('flag').value;
}

/** The part of a feature that GrowthBook has too. */
export const asGrowthBook = ({ value, on, off, source, ruleId, experiment, experimentResult }) => ({
  value,
  on,
  off,
  source,
  ruleId,
  ...(experiment && { experiment, experimentResult }),
});

/** A user, for calling the evaluator without a client. */
export const subjectOf = (context = {}, rest = {}) => ({
  context,
  experiments: {},
  url: () => '',
  override: () => undefined,
  ...rest,
});
