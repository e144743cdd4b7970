/** jsdom has neither locks nor channels, and without them a hidden page leaves its streams at once. */
export function beTheOnlyTab() {
  Object.assign(navigator, { locks: { request: async (_name: string, _options: object, lead: () => void) => lead() } });
  Object.assign(globalThis, { BroadcastChannel: jest.fn(() => ({ postMessage() {}, close() {} })) });
}

export function setVisibility(state: DocumentVisibilityState) {
  jest.spyOn(document, 'visibilityState', 'get').mockReturnValue(state);
  document.dispatchEvent(new Event('visibilitychange'));
}
