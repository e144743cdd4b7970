import { defineEventHandler } from 'h3';
import { getFlags } from './getFlags';

export default defineEventHandler(async (event) => {
  const flags = await getFlags(event);
  event.node.res.setHeader('cache-control', 'private, no-store');
  return flags.forPage([]);
});
