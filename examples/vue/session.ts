import { shallowRef, watch } from 'vue';
import { restoreSession, saveSession } from '../shared/session';

/** The signed-in customer, whom the flags follow. */
export const customer = shallowRef(restoreSession());

watch(customer, saveSession);
