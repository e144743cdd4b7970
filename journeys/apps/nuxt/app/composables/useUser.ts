import type { Session } from '@shared/types';

export const useUser = () => useState<Session>('user', () => 'pending');
