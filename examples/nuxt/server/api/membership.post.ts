export default defineEventHandler(async (event) => {
  const { member } = await readBody<{ member: boolean }>(event);
  setCookie(event, 'member', member ? 'yes' : 'no', { httpOnly: true, sameSite: 'lax' });
  return { member };
});
