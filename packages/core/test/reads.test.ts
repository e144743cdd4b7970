import { createClient, localFlags, loggingHook } from 'halyard-flags';
import { experimentFlag, manualBackend, observed, quietLogger } from './helpers';

const clientOver = (flags, options = {}) => {
  const backend = localFlags(flags);
  return { backend, ...observed({ backend, ...options }) };
};
const forPro = { defaultValue: false, rules: [{ id: 'pro', condition: { plan: 'pro' }, force: true }] };

describe('reads', () => {
  test('a client over local flags is ready at once', () => {
    const { client } = clientOver({ on: true, zero: 0, text: '', list: [1] });
    expect(client.status).toBe('ready');
    expect([client.isOn('on'), client.isOff('zero'), client.isOn('missing')]).toEqual([true, true, false]);
    expect([client.getValue('zero', 5), client.getValue('text', 'x'), client.getValue('list', [])]).toEqual([
      0,
      '',
      [1],
    ]);
    expect(client.keys()).toEqual(['on', 'zero', 'text', 'list']);
  });

  test("a feature speaks GrowthBook's and OpenFeature's terms", () => {
    const { client } = clientOver({ pro: forPro, exp: experimentFlag(1) }, { context: { id: 'u1', plan: 'pro' } });
    expect(client.getFeature('pro')).toEqual({
      flagKey: 'pro',
      value: true,
      on: true,
      off: false,
      source: 'force',
      ruleId: 'pro',
      reason: 'TARGETING_MATCH',
      flagMetadata: {},
    });
    expect(client.getFeature('exp')).toMatchObject({ source: 'experiment', reason: 'SPLIT', variant: '1' });
  });

  test.each([
    ['missing', 'x', 'FLAG_NOT_FOUND'],
    ['number', 'x', 'TYPE_MISMATCH'],
    ['object', [1], 'TYPE_MISMATCH'],
    ['broken', 'x', 'PARSE_ERROR'],
    ['nothing', 'x', undefined],
  ])('%s gives the fallback %j with the code %s, and logs nothing', (key, fallback, errorCode) => {
    const { client, logger } = clientOver({ number: 1, object: {}, broken: { rules: 7 }, nothing: null });
    expect(client.getFeature(key, fallback)).toMatchObject({ value: fallback, on: true, errorCode });
    expect(logger.error).not.toHaveBeenCalled();
  });

  test('while loading, a read gives its fallback, or null without one', () => {
    const client = createClient({ backend: manualBackend(), autoStart: false });
    expect(client.getFeature('a', 1)).toMatchObject({ value: 1, errorCode: 'PROVIDER_NOT_READY', reason: 'ERROR' });
    expect(client.getFeature('a').value).toBeNull();
  });

  test('a fallback that is no JSON value comes back as itself', () => {
    const client = createClient({ backend: localFlags({}) });
    for (const fallback of [{}, new Map([['a', 1]]), new Map([['b', 2]]), new Set(['c'])]) {
      expect(client.getValue('absent', fallback)).toBe(fallback);
    }
  });

  test('a backend that throws while evaluating gives the fallback', () => {
    const evaluate = () => {
      throw new Error('broken backend');
    };
    const client = createClient({ backend: { connect: (host) => (host.publish({ keys: () => [], evaluate }), {}) } });
    expect(client.getFeature('a', 1)).toMatchObject({ value: 1, errorCode: 'GENERAL', errorMessage: 'broken backend' });
  });

  test('a feature is the same object until its result changes, also for fallbacks', () => {
    const { client, backend } = clientOver({ layout: { columns: 2 }, other: 1 });
    const read = () => [client.getFeature('layout'), client.getFeature('missing', { a: 1 }), client.peek('missing', 2)];
    const before = read();
    backend.update({ layout: { columns: 2 }, other: 2 });
    void client.setContext({ id: 'u2' });
    read().forEach((feature, index) => expect(feature).toBe(before[index]));
  });

  test('an equal value keeps its reference when the reason changes', () => {
    const { client, backend } = clientOver({ layout: { columns: 2 } });
    const before = client.getFeature('layout');
    backend.update({ layout: { rules: [{ force: { columns: 2 } }] } });
    expect(client.getFeature('layout').source).toBe('force');
    expect(client.getFeature('layout').value).toBe(before.value);
  });

  test('the context is copied when set', () => {
    const context = { id: 'u1', account: { seats: 1 } };
    const { client } = clientOver(
      { big: { rules: [{ condition: { 'account.seats': 9 }, force: true }] } },
      { context },
    );
    context.account.seats = 9;
    expect(client.isOn('big')).toBe(false);
    void client.setContext(context);
    expect(client.isOn('big')).toBe(true);
  });

  test('options given as undefined mean their defaults', () => {
    const names = 'autoStart context storage stickyBuckets bootstrap timeout experiments overrides hooks logger';
    const options = Object.fromEntries(names.split(' ').map((name) => [name, undefined]));
    const backend = localFlags({ a: 1 });
    const client = createClient({ backend, ...options });
    backend.update({ a: 2 });
    expect(client.getValue('a', 0)).toBe(2);
  });

  test('wrong options are refused by name', () => {
    expect(() => createClient({ backend: localFlags as never })).toThrow('`backend`');
    expect(() => createClient({ backend: localFlags({}), timeout: NaN })).toThrow('`timeout`');
  });
});

describe('changes', () => {
  test('subscribers and `change` hear only of results that differ', () => {
    const { client, backend } = clientOver({ a: { n: 1 }, b: 1, pro: forPro, gone: 1 });
    const [onA, onB, onChange] = [jest.fn(), jest.fn(), jest.fn()];
    client.subscribe('a', onA);
    const undo = client.subscribe('b', onB);
    client.on('change', onChange);
    backend.update({ a: { n: 1 }, b: 2, pro: forPro, added: 1 });
    void client.updateContext({ plan: 'pro' });
    undo();
    client.override('b', 3);
    expect(onA).not.toHaveBeenCalled();
    expect(onB.mock.calls).toEqual([[expect.objectContaining({ value: 2 })]]);
    expect(onChange.mock.calls).toEqual([[['b', 'added', 'gone']], [['pro']], [['b']]]);
    expect(client.context).toEqual({ id: 'u1', plan: 'pro' });
  });

  test('a subscriber hears of a change to a type that was first read after it came', () => {
    const backend = manualBackend();
    const { client } = observed({ backend });
    const edition = (text) => ({
      typed: true,
      keys: () => [],
      evaluate: (_key, _subject, type) => ({ value: type === 'string' ? text : true }),
    });
    backend.host.publish(edition('old'));
    const listener = jest.fn();
    client.subscribe('a', listener);
    client.getValue('a', '');
    backend.host.publish(edition('new'));
    expect(listener).toHaveBeenCalledTimes(1);
  });

  test('a context change with nobody subscribed evaluates nothing', () => {
    const evaluate = jest.fn(() => ({ value: 1 }));
    const client = createClient({
      backend: { connect: (host) => (host.publish({ keys: () => ['a'], evaluate }), {}) },
    });
    client.isOn('a');
    client.isOn('a');
    void client.setContext({ id: 'u2' });
    expect(evaluate).toHaveBeenCalledTimes(1);
  });

  test('a listener that throws, leaves or calls back disturbs no other', () => {
    const { client, backend, logger } = clientOver({ a: 1, b: 1 });
    const heard = [];
    client.subscribe('a', () => {
      throw new Error('listener');
    });
    client.subscribe('a', () => {
      undo();
      client.override('b', 5);
    });
    const undo = client.subscribe('a', () => heard.push('removed'));
    client.subscribe('a', ({ value }) => heard.push(['a', value]));
    client.subscribe('b', ({ value }) => heard.push(['b', value]));
    backend.update({ a: 2, b: 1 });
    expect(heard).toEqual([
      ['a', 2],
      ['b', 5],
    ]);
    expect(logger.error).toHaveBeenCalledTimes(1);
  });

  test('overrides hold above the backend, falsy ones too, and prerequisites follow them', () => {
    const child = {
      defaultValue: true,
      rules: [{ parentConditions: [{ id: 'a', condition: { value: true }, gate: true }] }],
    };
    const { client, backend } = clientOver({ a: true, child });
    expect(client.isOn('child')).toBe(true);
    client.override('a', false);
    client.override('extra', 0);
    backend.update({ a: true, child, b: 1 });
    expect(client.getFeature('a', true)).toMatchObject({ value: false, source: 'override' });
    expect(client.isOn('child')).toBe(false);
    client.clearOverrides(['a']);
    expect([client.isOn('child'), client.getValue('extra', 1)]).toEqual([true, 0]);
    client.clearOverrides();
    expect(client.getValue('extra', 1)).toBe(1);
  });
});

describe('hooks', () => {
  const recorder = (name, log) =>
    Object.fromEntries(
      ['before', 'after', 'error', 'finally'].map((stage) => [stage, () => log.push(`${name} ${stage}`)]),
    );

  test('run around reads in OpenFeature order, and not around peek', () => {
    const log = [];
    const { client } = clientOver({ a: 1 }, { hooks: [recorder(1, log), recorder(2, log)] });
    client.peek('a');
    client.isOn('a');
    expect(log.splice(0)).toEqual(['1 before', '2 before', '2 after', '1 after', '2 finally', '1 finally']);
    client.isOn('missing');
    expect(log).toEqual(['1 before', '2 before', '2 error', '1 error', '2 finally', '1 finally']);
  });

  test('one that throws or reads changes neither the value nor the others', () => {
    const log = [];
    const unruly = {
      before() {
        client.isOn('a');
        throw new Error('hook');
      },
    };
    const { client } = clientOver({ a: 1 }, { hooks: [unruly, recorder(2, log)] });
    expect(client.getValue('a', 0)).toBe(1);
    expect(log).toEqual(['2 before', '2 after', '2 finally']);
  });

  test("run around the reads of an exposure's listener too", () => {
    const keys = [];
    const hook = { after: ({ flagKey }) => keys.push(flagKey) };
    const { client } = clientOver({ a: 1, exp: experimentFlag(1) }, { hooks: [hook] });
    client.on('exposure', () => client.isOn('a'));
    client.isOn('exp');
    expect(keys).toEqual(['a', 'exp']);
  });

  test('loggingHook logs at debug and error level, with the context only on request', () => {
    const own = quietLogger();
    const { client, logger } = clientOver(
      { a: 1 },
      { hooks: [loggingHook(), loggingHook({ logger: own, includeContext: true })] },
    );
    client.getValue('a', 0);
    client.getValue('a', 'text');
    expect(logger.debug.mock.calls.map(([, entry]) => entry.stage)).toEqual(['before', 'after', 'before']);
    expect(logger.error.mock.calls).toEqual([['[halyard]', expect.objectContaining({ errorCode: 'TYPE_MISMATCH' })]]);
    expect(JSON.stringify([logger.debug.mock.calls, logger.error.mock.calls])).not.toContain('u1');
    expect(own.debug.mock.calls[0][1].context).toEqual({ id: 'u1' });
  });
});
