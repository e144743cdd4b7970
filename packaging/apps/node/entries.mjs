// Loads each named entry both ways, and prints the names that it exports.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const names = (module) => Object.keys(module).sort();
const loaded = process.argv.slice(2).map(async (entry) => [names(await import(entry)), names(require(entry))]);
console.log(JSON.stringify(await Promise.all(loaded)));
