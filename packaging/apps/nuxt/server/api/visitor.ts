export default defineEventHandler(async (event) => {
  const flags = await getFlags(event);
  return { id: flags.anonymousId, pro: flags.isOn('pro') };
});
