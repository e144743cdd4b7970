import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateMessages } from '@cucumber/gherkin';
import { clientFor } from './definitions';

const folder = join(__dirname, '../../../../../shared/conformance/flagd');
const read = (name: string) => readFileSync(join(folder, name), 'utf8');

function scenariosOf(name: string) {
  const options = { includePickles: true, newId: () => String(Math.random()) };
  return generateMessages(read(name), name, 'text/x.cucumber.gherkin+plain' as never, options).flatMap(
    ({ pickle, parseError }) => {
      if (parseError) throw new Error(parseError.message);
      // That tag marks the bucketing that flagd replaced in 0.15.
      return pickle && !pickle.tags.some((tag) => tag.name === '@fractional-v1') ? [pickle] : [];
    },
  );
}

const typed = (type: string, text: string) => (type === 'String' ? text : JSON.parse(text.replaceAll('\\"', '"')));

async function run({ steps }, definitions) {
  const context = {};
  let flag;
  let feature;
  const meanings: [RegExp, (...parts: string[]) => unknown][] = [
    [/^an evaluator$/, () => {}],
    [
      /^an? (\w+)-flag with key "(.*)" and a fallback value "(.*)"$/,
      (type, key, fallback) => (flag = { type, key, fallback: typed(type, fallback) }),
    ],
    [
      /^a context containing a key "(.*)", with type "(\w+)" and with value "(.*)"$/,
      (key, type, value) => (context[key] = typed(type, value)),
    ],
    [
      /^a context containing a nested property with outer key "(.*)" and inner key "(.*)", with value "(.*)"$/,
      (outer, inner, value) => (context[outer] = { [inner]: value }),
    ],
    [
      /^a context containing a targeting key with value "(.*)"$/,
      (key) => Object.assign(context, { targetingKey: key }),
    ],
    [
      /^the flag was evaluated with details$/,
      async () => (feature = (await clientFor(definitions, context)).getFeature(flag.key, flag.fallback)),
    ],
    [
      /^the resolved details value should be "(.*)"$/,
      (value) => expect(feature.value).toEqual(typed(flag.type, value)),
    ],
    [/^the reason should be "(.*)"$/, (reason) => expect(feature.reason).toBe(reason)],
    [/^the error-code should be "(.*)"$/, (code) => expect(feature.errorCode).toBe(code)],
    [/^the resolved metadata is empty$/, () => expect(feature.flagMetadata).toEqual({})],
  ];

  for (const { text, argument } of steps) {
    if (text === 'the resolved metadata should contain') {
      const rows = argument.dataTable.rows.slice(1).map(({ cells }) => cells.map((cell) => cell.value));
      expect(feature.flagMetadata).toEqual(
        Object.fromEntries(rows.map(([key, type, value]) => [key, typed(type, value)])),
      );
      continue;
    }
    const meaning = meanings.find(([pattern]) => pattern.test(text));
    if (!meaning) throw new Error(`Unknown step: ${text}`);
    await meaning[1](...meaning[0].exec(text)!.slice(1));
  }
}

if (existsSync(folder)) {
  const definitions = JSON.parse(read('testkit-flags.json'));
  describe.each(readdirSync(folder).filter((name) => name.endsWith('.feature')))("flagd's %s", (name) => {
    test.each(scenariosOf(name))('$name (%#)', (scenario) => {
      expect.hasAssertions();
      return run(scenario, definitions);
    });
  });
} else {
  test.skip("flagd's evaluator suite, whose files are not beside this checkout", () => {});
}
