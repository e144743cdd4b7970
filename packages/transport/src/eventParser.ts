/** One server-sent event. An unnamed one has the type `message`. */
export interface ServerEvent {
  type: string;
  data: string;
}

/**
 * Parses an event stream as the HTML standard says, however it is cut into pieces. `id` and `retry` are skipped: a
 * reader catches up by asking for the current state, and has its own back-off.
 *
 * The returned function takes a piece of text, gives `listener` the events that it completes, if any, and returns
 * whether it reached a point between events.
 */
export function createEventParser(listener: (events: ServerEvent[]) => void): (text: string) => boolean {
  let unfinished = '';
  let endedInReturn = false;
  let type = '';
  let data: string[] = [];

  return (text) => {
    // Only the new piece is searched, so a long line costs linear time.
    const lines = (endedInReturn && text[0] === '\n' ? text.slice(1) : text).split(/\r\n?|\n/);
    if (text) endedInReturn = text.endsWith('\r');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;

    const events: ServerEvent[] = [];
    let between = false;
    for (const line of lines) {
      const [start = '', field] = /^(data|event)(?:: ?|$)/.exec(line) ?? [];
      const value = line.slice(start.length);
      if (field === 'data') data.push(value);
      else if (field) type = value;
      else if (!line) {
        if (data.length) events.push({ type: type || 'message', data: data.join('\n') });
        type = '';
        data = [];
      }
      between ||= !data.length;
    }
    listener(events);
    return between;
  };
}
