/** How many listeners follow the client's updates. */
export function subscriptions(client) {
  const { listeners, followers } = client.internals().events;
  return [listeners?.get('update'), ...(followers?.values() ?? [])].reduce((sum, group) => sum + (group?.size ?? 0), 0);
}
