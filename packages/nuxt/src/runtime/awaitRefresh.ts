import { useNuxtApp } from 'nuxt/app';
import { appSlot } from './contract';

/** The first middleware of every route. After `refreshFlagContext()`, the next page must not get the last user's flags. */
export default () => appSlot(useNuxtApp()).halyard?.refreshing;
