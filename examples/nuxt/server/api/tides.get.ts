export default defineEventHandler(async (event) => {
  const flags = await getFlags(event);
  if (flags.isOff('tide_tables')) throw createError({ statusCode: 403, statusMessage: 'For members only' });
  return [
    { day: 'Saturday', high: '09:42', low: '15:58' },
    { day: 'Sunday', high: '10:31', low: '16:47' },
  ];
});
