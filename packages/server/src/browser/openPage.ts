import type { ClientOptions, ContextInput } from 'halyard-flags';
import { openClient } from '../openClient';
import type { CommonOptions, PageFlags } from '../page';
import { checkKeys } from './checkKeys';
import { linkFollower } from './linkFollower';
import { createPageStorage } from './pageStorage';
import { removeTokenFromAddress } from './removeToken';

/** Options of `pageClient`. */
export interface PageClientOptions extends CommonOptions {
  /** The user, where a page names none, as a prerendered one, and after a logout. Default: `{ id: anonymousId }`. */
  context?: ((visitor: { anonymousId: string }) => ContextInput) | undefined;
  /** As the client's option. With `false` no cookie is written either. */
  storage?: ClientOptions['storage'];
  /** @internal Tells an unnamed set-up from others, where an adapter keeps one object for it. Default: its backend, else its options. */
  identity?: object;
}

export type OpenPage = ReturnType<typeof openPage>;

/** Creates one set-up's client in a window, from the first page. */
export function openPage(options: PageClientOptions, first: PageFlags | undefined) {
  checkKeys(options, first);
  const storage = createPageStorage(options);
  storage.applyPage(first);

  const visitor = {
    get anonymousId() {
      return storage.anonymousId();
    },
  };
  // The first answer is needed ahead of the client, since it may be `'pending'`. The client then gets that same one.
  const answers = first?.context || !options.context ? [] : [options.context(visitor)];
  const context = first?.context ?? (answers[0] === 'pending' ? answers.pop() : undefined);
  const opened = openClient(options, {
    storage: storage.current(),
    mayStore: storage.mayStore,
    context,
    bootstrap: first?.bootstrap,
    visitor: {
      storage: storage.idStorage,
      ...(options.context && { context: () => (answers.length ? answers.pop() : options.context!(visitor)) }),
    },
  });

  const { client } = opened;
  const { setStorage } = client;
  const followLink = linkFollower(client);
  const applied = new WeakSet<PageFlags>();

  function changeStorage(change: () => void) {
    const before = storage.current();
    change();
    if (storage.current() !== before) setStorage(storage.current());
  }
  client.setStorage = (next) => changeStorage(() => storage.choose(next));

  /** Takes what a page says beside its user and flags. Each counts once, as an old one may be rendered again. */
  function apply(page: PageFlags | undefined) {
    if (!page || applied.has(page)) return;
    applied.add(page);
    changeStorage(() => storage.applyPage(page));
    // A page that names no user was not made for this visitor, and knows nothing of their link.
    if (!page.context) return;
    followLink(page.link);
    if (page.link) removeTokenFromAddress();
  }
  apply(first);

  return {
    client,
    backend: options.backend,
    visitor,
    usedId: storage.usedId,
    outranks: storage.outranks,
    apply,
    close() {
      followLink(undefined);
      void opened.close();
    },
  };
}
