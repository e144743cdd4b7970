import { defineEventHandler } from 'h3';
import { eventSlot } from './contract';

export default defineEventHandler((event) => eventSlot(event).halyard!.answerVisitor(event));
