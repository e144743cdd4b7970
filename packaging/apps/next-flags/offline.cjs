// Keeps Next.js on this machine: `next dev` asks the registry for its newest version.
const { fetch } = globalThis;
globalThis.fetch = (input, init) =>
  /^https?:\/\/(?!(127\.0\.0\.1|localhost)[:/])/.test(input.url ?? input)
    ? Promise.reject(new Error('Only loopback is open.'))
    : fetch(input, init);
