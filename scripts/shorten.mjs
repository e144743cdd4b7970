// Shortens the property names that never leave their folder, which an app's own minifier cannot know to be private.
// The ES module and the CommonJS build are made from the same files, so each can work on the other's objects.
//
// A name may be listed only if, within its folder, it is never a string, a member of a foreign or stored object, or
// something that another folder uses. Jest's project `built` runs the core's tests on the result.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';

const PRIVATE_NAMES = {
  core: `
    adopted asked attribute attributeNames attributes awaited catchUp changing closed confirmed connection
    createdWith deadline documents earlier edition epoch evaluation events expired face fallbacks feature fire
    followers handOver hasBackend held hook hookContext identified inHook isCheap isDue isFirst isLoading isOwed isReal isRemote
    isSuccessor isTyped kept keptIn known lastOffer lastOpened latest listeners loading made main mountedBlank mounts observer
    onContext onLoad onNeeds onSettled onTrack others outbox outcome peekServer promised proposed queue readIn readOnly
    refused release report resets results revision saveIsNear select send session setting shared started sticky store
    timer touched unsaved use user view waiters waiting writes`,
  rules: `
    assigned bandits branch compiled definitions fail known lists loose matches parents pass prerequisite references
    subject tables version within`,
};

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const shortName = (index) => (index < LETTERS.length ? LETTERS[index] : `_${shortName(index - LETTERS.length)}`);

/** Rewrites the compiled files in place. */
export function shortenNames(compiled) {
  for (const [folder, list] of Object.entries(PRIVATE_NAMES)) {
    const names = list.trim().split(/\s+/);
    const options = {
      mangleProps: new RegExp(`^(${names.join('|')})$`),
      mangleCache: Object.fromEntries(names.map((name, index) => [name, shortName(index)])),
    };
    for (const file of readdirSync(join(compiled, folder), { recursive: true })) {
      const path = join(compiled, folder, file);
      if (file.endsWith('.js')) writeFileSync(path, transformSync(readFileSync(path, 'utf8'), options).code);
    }
  }
}
