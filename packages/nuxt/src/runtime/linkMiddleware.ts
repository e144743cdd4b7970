import { defineEventHandler } from 'h3';
import { eventSlot } from './contract';

/** Takes an override link's token, which is in the query, out of the address. */
export default defineEventHandler((event) =>
  event.path.includes('?') ? eventSlot(event).halyard!.intercept(event) : undefined,
);
