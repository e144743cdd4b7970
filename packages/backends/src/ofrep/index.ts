export { ofrep, type OfrepOptions } from './ofrep';
