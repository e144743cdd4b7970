import { consent, findUser, serverOptions, settings } from '@shared/ssr';

export default defineServerFlags({
  ...serverOptions,
  consent,
  context: settings.variant === 'user-from-state' ? undefined : ({ event }) => findUser(getHeader(event, 'cookie')),
});
