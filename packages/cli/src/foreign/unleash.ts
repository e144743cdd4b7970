import { parseToggles } from '../../../backends/src/unleash/toggles';
import { subjectOf } from '../evaluator';
import { fieldsOf, hasOnly, itemsOf, listed, type Format } from './format';

/** What the backend gives for these variants. A toggle without any is a switch. */
function valuesOf(variants: Record<string, unknown>[]): unknown[] {
  const toggles = variants.map((variant, index) => ({ name: `${index}`, enabled: true, variant }));
  const flags = parseToggles(JSON.stringify({ toggles }), {});
  const values = flags.keys().flatMap((key) => [flags.evaluate(key, subjectOf({}), 'string')?.value]);
  return values.some((value) => value !== undefined) ? values : [true];
}

/** The frontend API lists only the toggles that are on for the user. */
export const unleash: Format = {
  id: 'unleash',
  name: 'an Unleash reply',
  reply: true,
  partial: true,
  read(document) {
    const entries = listed(fieldsOf(document).toggles, ['toggles'], 'name');
    const fits =
      entries?.some(({ fields }) => 'enabled' in fields && 'variant' in fields) ||
      (hasOnly(document, ['toggles']) && entries?.every(({ fields }) => 'enabled' in fields));
    if (!fits) return undefined;
    return entries?.map(({ key, path, fields }) => ({ key, path, values: valuesOf(itemsOf([fields.variant])) }));
  },
};

/** The client API and an export list every toggle. */
export const unleashFeatures: Format = {
  id: 'unleash',
  name: "Unleash's list of features",
  reply: true,
  read(document) {
    const { features, version } = fieldsOf(document);
    const entries = listed(features, ['features'], 'name');
    if (version === undefined && !entries?.some(({ fields }) => 'strategies' in fields || 'project' in fields)) return;
    return entries?.map(({ key, path, fields }) => {
      const variants = [fields, ...itemsOf(fields.strategies)].flatMap((holder) => itemsOf(holder.variants));
      return {
        key,
        path,
        values: valuesOf(variants.map((variant) => ({ ...variant, enabled: true }))),
        description: fields.description,
        needs: itemsOf(fields.dependencies).map(({ feature }) => String(feature)),
      };
    });
  },
};
