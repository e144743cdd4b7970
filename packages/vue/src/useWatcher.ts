import {
  equal,
  noteShown,
  pullContext,
  type FlagReader,
  type ReadOptions,
  type Watcher,
  type WatchOptions,
} from 'halyard-flags';
import {
  computed,
  getCurrentInstance,
  getCurrentScope,
  inject,
  onActivated,
  onDeactivated,
  onMounted,
  onUnmounted,
  shallowRef,
  ssrContextKey,
  toRef,
  toValue,
  watch,
  type ComponentInternalInstance,
  type EffectScope,
  type MaybeRefOrGetter,
  type Ref,
} from 'vue';
import { isKeptAway } from './keepAlive';
import { useProvider, type Provider } from './provider';

type Instance = (ComponentInternalInstance & { scope?: EffectScope }) | null;

/** Says whether the caller must still agree with a server's HTML. */
function useHydrating(provider: Provider, instance: Instance): () => boolean {
  if (!instance) {
    const hasSnapshot = provider.hasSnapshot();
    return () => hasSnapshot && !provider.mounted.value;
  }
  // A component has an element before it mounts only when it takes one over, however late that happens.
  if (!instance.vnode.el || instance.isMounted) return () => false;
  const hydrating = shallowRef(true);
  const end = () => (hydrating.value = false);
  onMounted(end);
  onUnmounted(end);
  return () => hydrating.value;
}

/** Tells the watcher what the component has put on the page. */
function reportRenders<T>(instance: Instance, watcher: Ref<Watcher<T>>, value: Ref<T>) {
  const show = () => watcher.value.show(isKeptAway(instance) ? null : { value: value.value });
  watch([watcher, value], () => instance?.isMounted && show(), { flush: 'post' });
  onMounted(show);
  onActivated(show);
  onDeactivated(() => watcher.value.show(null));
}

/** @internal Follows the watcher that `create` makes for the current `input`, until the effect scope ends. */
export function useWatcher<Input, T>(
  input: () => Input,
  options: MaybeRefOrGetter<ReadOptions | undefined>,
  create: (client: FlagReader, input: Input, options: WatchOptions) => Watcher<T>,
): Readonly<Ref<T>> {
  const provider = useProvider();
  const instance: Instance = getCurrentInstance();

  // An equal input keeps its watcher, and so the value that a reader which ignores changes holds on to.
  let last: { given: unknown; watcher: Watcher<T> } | undefined;
  const watcher = computed(() => {
    const given = [input(), { ...toValue(options) }] as const;
    if (!last || !equal(given, last.given)) {
      const { client, bootstrap, afterRender } = provider;
      last = { given, watcher: create(client, given[0], { ...given[1], bootstrap, afterRender }) };
    }
    return last.watcher;
  });

  // A server never ends its scopes, so there nothing subscribes, and nothing is cached that would need it.
  const onServer = inject(ssrContextKey, null) ?? !(instance ?? globalThis.window);
  if (onServer) {
    const uncached = toRef(() => {
      noteShown(provider.client, watcher.value.effects());
      return watcher.value.getServer();
    });
    // Pinia takes a ref without an `effect` for state, and would write it into the page, targeting rules included.
    return Object.assign(uncached, { effect: {} });
  }

  const changes = shallowRef(0);
  const notify = () => void changes.value++;
  watch(watcher, (current, _, onCleanup) => onCleanup(current.subscribe(notify)), { immediate: true, flush: 'sync' });

  // A store may be created in a component's `setup`, but it has a scope of its own and outlives the component.
  const inStore = !instance || instance.scope !== getCurrentScope();
  const value = computed(() => {
    pullContext(provider.client);
    void changes.value;
    const current = watcher.value;
    const result = isHydrating() ? current.getServer() : current.get();
    // A store renders nothing itself, so a value counts as shown once something has read it.
    if (inStore) provider.afterRender(() => current.show({ value: result }));
    return result;
  });
  const isHydrating = useHydrating(provider, instance);
  if (!inStore) reportRenders(instance, watcher, value);
  return value;
}
