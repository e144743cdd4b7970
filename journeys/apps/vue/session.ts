import { ref } from 'vue';
import { loadUser } from '../shared/account';
import type { Session } from '../shared/types';

export const user = ref<Session>('pending');

void loadUser().then((found) => (user.value = found));
