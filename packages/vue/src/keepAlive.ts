import type { ComponentInternalInstance } from 'vue';

/** @internal Whether `<KeepAlive>` holds a component outside the page. */
export const isKeptAway = (instance: ComponentInternalInstance | null): boolean =>
  !!instance && (instance.isDeactivated || isKeptAway(instance.parent));
