// With the cookie `follow`, the app's own state names the user in place of the server's `context`.
export default defineNuxtPlugin(async () => {
  if (!useCookie('follow').value) return;
  const user = useState('user', () => useCookie<string | null>('user').value);
  await setFlagContext(() => (user.value ? { id: user.value, plan: 'pro' } : null));
});
