import { inject, InjectionToken, makeStateKey, signal, TransferState } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createClient, localFlags } from 'halyard-flags';
import { injectFeatureValue, injectFlagClient } from 'halyard-flags/angular';
import { provideSsrFlags } from 'halyard-flags/angular-ssr';
import { BehaviorSubject } from 'rxjs';
import { act, render } from '../setup';

const FLAGS = {
  who: { defaultValue: 'visitor', rules: ['ann', 'bob'].map((id) => ({ condition: { id }, force: id })) },
};
const ID_COOKIE = 'halyard%3Av1%3Aanonymous-id';
const LOGIN = new InjectionToken<never>('login');

/** Starts the browser's half in a page that a server has made for this user, or for nobody. */
async function start(user: object | undefined, context, login?) {
  const state = new TransferState();
  state.set(makeStateKey('halyard:page'), { context: user });
  state.set(
    makeStateKey('halyard:snapshot'),
    createClient({ backend: localFlags(FLAGS), context: user ?? {} }).dehydrate(),
  );
  const logger = { debug: jest.fn(), error: jest.fn() };
  const flags = provideSsrFlags({ backend: localFlags(FLAGS), context, logger });
  TestBed.configureTestingModule({
    providers: [flags, { provide: TransferState, useValue: state }, { provide: LOGIN, useValue: login }],
  });
  const { text } = await render('{{ who() }}', () => ({ who: injectFeatureValue('who', '') }));
  return { text, logger, client: TestBed.runInInjectionContext(injectFlagClient) };
}

describe('provideSsrFlags in a browser', () => {
  beforeEach(() => void (document.cookie = `${ID_COOKIE}=stored; Path=/`));
  afterEach(() => void (document.cookie = `${ID_COOKIE}=; Path=/; Max-Age=0`));

  describe.each([
    ['a signal', signal, 'set'],
    ['an observable', (value) => new BehaviorSubject(value), 'next'],
  ])('follows %s', (_, create, change) => {
    test.each([
      ['names the user', { id: 'ann' }],
      ['is prerendered', undefined],
    ])("in a page that %s, back to the cookie's visitor", async (_, user) => {
      const login = create({ id: 'ann' });
      const { text, client, logger } = await start(user, () => inject(LOGIN), login);
      expect(text()).toBe('ann');
      await act(() => login[change]({ id: 'bob' }));
      expect(text()).toBe('bob');
      await act(() => login[change](null));
      expect([text(), client.context.id, logger.error.mock.calls]).toEqual(['visitor', 'stored', []]);
    });

    test('that names nobody in a prerendered page', async () => {
      const { text, client } = await start(undefined, () => inject(LOGIN), create(null));
      expect([text(), client.status, client.context.id]).toEqual(['visitor', 'ready', 'stored']);
    });
  });

  test.each([() => ({ id: 'bob' }), () => Promise.reject(new Error('No request.')), () => JSON.parse('')])(
    "keeps the page's user over any other result of `context` %#",
    async (context) => {
      const { text, logger } = await start({ id: 'ann' }, context);
      expect([text(), logger.error.mock.calls]).toEqual(['ann', []]);
    },
  );

  test('takes such a result in a prerendered page', async () => {
    const { text, client } = await start(undefined, ({ anonymousId }) => ({ id: inject(LOGIN), anonymousId }), 'bob');
    expect([text(), client.context]).toEqual(['bob', { id: 'bob', anonymousId: 'stored' }]);
  });
});
