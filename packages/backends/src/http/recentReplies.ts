/** What all kept replies and their keys may hold together. */
const MAX_CHARACTERS = 5_000_000;

/** Keeps a server's replies in memory for `staleTime` milliseconds. The oldest go first when there are too many. */
export function createRecentReplies(staleTime: number) {
  const replies = new Map<string, { text: string; time: number }>();
  let size = 0;

  function drop(key: string) {
    const kept = replies.get(key);
    if (kept) size -= key.length + kept.text.length;
    replies.delete(key);
  }

  return {
    get(key: string) {
      const kept = replies.get(key);
      return kept && Math.abs(Date.now() - kept.time) < staleTime ? kept.text : undefined;
    },
    set(key: string, text: string) {
      drop(key);
      replies.set(key, { text, time: Date.now() });
      size += key.length + text.length;
      for (const oldest of replies.keys()) {
        if (size <= MAX_CHARACTERS) break;
        drop(oldest);
      }
    },
    clear() {
      replies.clear();
      size = 0;
    },
  };
}
