export default defineServerFlags({
  // A real app reads its session here: any visitor can set a plain cookie.
  context: ({ event, anonymousId }) => ({ id: anonymousId, member: getCookie(event, 'member') === 'yes' }),
});
