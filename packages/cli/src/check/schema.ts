import { createRequire } from 'node:module';
import type { Ajv, DefinedError, ValidateFunction } from 'ajv';
import { own } from '../../../rules/src';
import { readAsset } from '../assets';
import type { Path } from '../file/tree';
import { nearest } from '../suggest';
import { quote } from '../text';
import type { Finding } from './finding';

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

/** Words from other tools, and the fields that do their job here. */
const SYNONYMS: Record<string, string[]> = {
  default: ['defaultValue'],
  enabled: ['defaultValue'],
  value: ['defaultValue', 'force'],
  variants: ['variations'],
  percent: ['coverage'],
  percentage: ['coverage'],
  rollout: ['coverage'],
  if: ['condition'],
  when: ['condition'],
  prerequisites: ['parentConditions'],
  expiry: ['expires'],
  env: ['environments'],
  envs: ['environments'],
  context: ['attributes'],
};

/** The field that was probably meant by `name`. */
const meantField = (name: string, fields: string[]) =>
  own(SYNONYMS, name)?.find((field) => fields.includes(field)) ?? nearest(name, fields);

interface Schema {
  definitions: { operators: { properties: object } };
}

function unknownField(path: Path, name: string, fields: string[]): Finding {
  const operator = fields.every((field) => field.startsWith('$'));
  const meant = meantField(name, fields);
  const fix = name.includes(':')
    ? 'Put a space after the colon.'
    : !meant && path[0] === 'attributes'
      ? `For a nested attribute, write its path: ${quote(`${path[1]}.${name}`)}.`
      : meant
        ? `Did you mean ${quote(meant)}?`
        : `Here you can use ${fields.join(', ')}${path.length ? '' : ', and names that start with x-'}.`;
  return {
    path: [...path, name],
    code: operator ? 'unknown-operator' : 'unknown-field',
    message: `Unknown ${operator ? 'operator' : 'field'} ${quote(name)}.`,
    fix,
  };
}

function typeFix(types: string[], { data, parentSchema }: DefinedError) {
  const fields = Object.keys((parentSchema?.properties as object | undefined) ?? {});
  if (fields.includes('defaultValue')) return `Write { "defaultValue": ${quote(data ?? false, 30)} }.`;
  if (data === null) return 'Give it a value, or remove it. In YAML, check the indentation of the next line.';
  if (types.includes('array')) return 'Put it in [ ], or start each item with a dash in YAML.';
  if (types.includes('object')) return 'Write it as { "key": value }.';
  if (types.includes('string') && typeof data !== 'object') return 'Put it in quotes.';
  if (types.includes('boolean')) return 'Write true or false, without quotes.';
  return types.includes('string') ? 'Give a single value.' : 'Write digits without quotes, such as 0.25 for 25%.';
}

function describe(error: DefinedError): Finding[] {
  const path = error.instancePath
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const name = path.at(-1) ?? '';
  const subject = /^\d+$/.test(name) ? 'This item' : quote(name);
  const invalid = (demand: string, fix: string): Finding[] => [
    {
      path,
      part: 'value',
      code: 'invalid-value',
      message: `${subject} must ${demand}, but is ${quote(error.data, 40)}.`,
      fix,
    },
  ];

  switch (error.keyword) {
    case 'if':
      return [];
    case 'additionalProperties':
      return [
        unknownField(path, error.params.additionalProperty, Object.keys(error.parentSchema?.properties as object)),
      ];
    case 'required':
      return [
        {
          path,
          code: 'missing-field',
          message: `${subject} has no ${quote(error.params.missingProperty)}.`,
          fix: 'Add it.',
        },
      ];
    case 'type': {
      const types = [error.params.type].flat();
      return invalid(`be ${types.map((type) => TYPE_NAMES[type] ?? type).join(' or ')}`, typeFix(types, error));
    }
    case 'enum': {
      const allowed = error.params.allowedValues as unknown[];
      const written = nearest(String(error.data).normalize('NFKC'), allowed.map(String));
      const meant = allowed.find((value) => String(value) === written);
      return invalid(
        `be one of ${allowed.join(', ')}`,
        meant ? `Did you mean ${quote(meant)}?` : 'Choose one of these.',
      );
    }
    case 'maximum':
      return invalid('be from 0 to 1', `For ${quote(error.data)}%, write ${Number(error.data) / 100}.`);
    case 'minimum':
      return invalid('be 0 or more', 'Remove the minus sign.');
    case 'minItems':
      return invalid(`have at least ${error.params.limit} items`, 'Add what is missing.');
    case 'maxItems':
      return invalid(`have at most ${error.params.limit} items`, 'Remove the rest.');
    case 'pattern':
      return invalid('be a date as YYYY-MM-DD', 'Write it like 2030-01-31.');
    default:
      return invalid('follow the schema', `It ${error.message}.`);
  }
}

/** Checks a file's structure against the JSON Schema that editors use. */
export function loadSchema() {
  const schema = JSON.parse(readAsset('flags.schema.json')) as Schema;
  // Loaded here, so that the commands which check nothing start sooner.
  const library = createRequire(import.meta.url)('ajv') as { Ajv: typeof Ajv };
  const quickToCompile = { meta: false, validateSchema: false, inlineRefs: false, code: { optimize: false } };
  const ajv = new library.Ajv({ allErrors: true, verbose: true, strict: false, ...quickToCompile });
  const validate: ValidateFunction = ajv.compile(schema);
  return {
    operators: Object.keys(schema.definitions.operators.properties),
    check: (value: unknown) => (validate(value) ? [] : (validate.errors as DefinedError[]).flatMap(describe)),
  };
}
