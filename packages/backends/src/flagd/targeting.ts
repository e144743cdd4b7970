import jsonLogic, { type RulesLogic } from 'json-logic-js';
import { checkNesting, isRecord, own } from '../../../rules/src';
import { fractional } from './fractional';
import { semVer } from './semVer';
import { missing, missingSome, variable } from './variables';

/** `data` is the context, or the current item inside `map`, `some` and their kin. */
type Operator = (args: readonly unknown[], data: unknown, defaultBucketBy: string | undefined) => unknown;

/** Evaluates one flag's `targeting`. */
export type Targeting = (context: object, defaultBucketBy: string | undefined) => unknown;

const affix =
  (method: 'startsWith' | 'endsWith'): Operator =>
  ([text, part, ...rest]) =>
    typeof text === 'string' && typeof part === 'string' && !rest.length ? text[method](part) : null;

const OWN_OPERATORS: Readonly<Record<string, Operator>> = {
  fractional: (args, _data, defaultBucketBy) => fractional(args, defaultBucketBy),
  sem_ver: semVer,
  starts_with: affix('startsWith'),
  ends_with: affix('endsWith'),
  var: variable,
  missing,
  missing_some: missingSome,
  // A read never logs.
  log: ([value]) => value,
};

/** Named one by one, so that a flag cannot call the operators that an app has added to the library. */
const LIBRARY_OPERATORS =
  'if ?: and or ! !! == === != !== < <= > >= + - * / % min max in cat substr merge map filter reduce all some none';

/**
 * The library has one operator table, which the app may be using too. So our operators are all called through this
 * one entry, which is in the table only during an evaluation.
 */
const CALL_OWN = 'halyard:call';

/** Replaces each `$ref`, routes our operators through `CALL_OWN`, and throws at what cannot be evaluated. */
function link(rule: unknown, evaluators: Readonly<Record<string, unknown>> | undefined): unknown {
  if (Array.isArray(rule)) return rule.map((item) => link(item, evaluators));
  const [entry, ...others] = isRecord(rule) ? Object.entries(rule) : [];
  if (!entry || others.length) return rule;

  const [name, operand] = entry;
  if (name === '$ref') {
    if (!evaluators) throw new Error('one of "$evaluators" has a "$ref", which flagd does not support');
    const shared = own(evaluators, String(operand));
    if (shared === undefined) throw new Error(`"$evaluators" has no "${String(operand)}"`);
    checkNesting(shared);
    return link(shared, undefined);
  }
  const linked = link(operand, evaluators);
  const args: unknown[] = Array.isArray(linked) ? linked : [linked];
  if (own(OWN_OPERATORS, name)) return { [CALL_OWN]: [name, ...args] };
  if (LIBRARY_OPERATORS.split(' ').includes(name)) return { [name]: args };
  throw new Error(`"${name}" is no operator`);
}

/** Prepares a JsonLogic rule with flagd's operators, generating no code. Throws when the rule is malformed. */
export function compileTargeting(rule: unknown, evaluators: Readonly<Record<string, unknown>>): Targeting {
  const linked = link(rule, evaluators) as RulesLogic;
  return (context, defaultBucketBy) => {
    jsonLogic.add_operation(CALL_OWN, function (this: unknown, name: string, ...args: unknown[]) {
      return OWN_OPERATORS[name]?.(args, this, defaultBucketBy);
    });
    try {
      return jsonLogic.apply(linked, context) as unknown;
    } finally {
      jsonLogic.rm_operation(CALL_OWN);
    }
  };
}
