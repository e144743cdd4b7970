import { SHARED } from '@shared/ssr';

export default defineEventHandler(async (event) => {
  const flags = await getFlags(event);
  if ('shared' in getQuery(event)) setResponseHeaders(event, SHARED);
  return `${flags.getValue('greeting', 'loading')} ${flags.getValue('offer', 'loading')}`;
});
