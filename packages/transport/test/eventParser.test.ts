import fc from 'fast-check';
import { createEventParser, type ServerEvent } from '../src/eventParser';

function parse(...pieces: string[]) {
  const events: ServerEvent[] = [];
  pieces.forEach(createEventParser((batch) => events.push(...batch)));
  return events.map(({ type, data }) => [type, data]);
}

test.each([
  ['an unnamed event', 'data: a\n\n', [['message', 'a']]],
  ['several data lines', 'data: a\ndata\ndata: b\n\n', [['message', 'a\n\nb']]],
  ['one leading space at most', 'data:a\ndata:  b \n\n', [['message', 'a\n b ']]],
  ['colons in a value', 'event:x:y\ndata: {"a":1}\n\n', [['x:y', '{"a":1}']]],
  ['empty data', 'event: x\ndata:\n\n', [['x', '']]],
  ['a name after the data', 'data: a\nevent: y\nevent: x\n\n', [['x', 'a']]],
  ['a name with no data, which is forgotten', 'event: x\n\ndata: a\n\n', [['message', 'a']]],
  ['comments and other fields', ': c\nid: 2 \nretry: 1\nData: b\ndata : b\ndatas: b\ndata: a\n\n', [['message', 'a']]],
  ['Unicode line separators, which end no line', 'data: a\u2028b\u2029\n\n', [['message', 'a\u2028b\u2029']]],
  ['a final carriage return, at once', 'data: a\r\r', [['message', 'a']]],
  ['no unfinished event', 'data: a\n', []],
])('reads %s', (_, text, events) => expect(parse(text)).toEqual(events));

test('gives the same events for any line ending and any cuts', () => {
  const line = fc.string({ unit: fc.constantFrom('a', ' ', ':', 'é') });
  const event = fc.tuple(fc.constantFrom('message', 'features'), fc.array(line, { minLength: 1, maxLength: 3 }));
  const ending = fc.constantFrom('\n', '\r', '\r\n');
  fc.assert(
    fc.property(fc.array(event), ending, fc.infiniteStream(fc.nat(6)), (events, end, lengths) => {
      let text = events
        .flatMap(([type, lines]) => [`event: ${type}`, ...lines.map((data) => `data: ${data}`), ''])
        .map((part) => part + end)
        .join('');
      const pieces = [];
      for (; text; text = text.slice(pieces.at(-1)!.length)) pieces.push(text.slice(0, lengths.next().value));
      expect(parse(...pieces)).toEqual(events.map(([type, lines]) => [type, lines.join('\n')]));
    }),
    { seed: 1, numRuns: 300 },
  );
});

/** The standard's algorithm on a whole text, character by character. */
function reference(text: string) {
  const events: string[][] = [];
  let [line, type, data] = ['', '', ''];
  for (const [index, character] of [...text].entries()) {
    if (character === '\n' && text[index - 1] === '\r') continue;
    if (character !== '\n' && character !== '\r') {
      line += character;
      continue;
    }
    const [field, ...rest] = line.split(':');
    const value = rest.join(':').replace(/^ /, '');
    if (field === 'event') type = value;
    if (field === 'data') data += `${value}\n`;
    if (!line && data) events.push([type || 'message', data.slice(0, -1)]);
    if (!line) type = data = '';
    line = '';
  }
  return events;
}

test('agrees with the standard on any noise, cut anywhere', () => {
  const units = ['data', 'data:', 'event', 'event: ', 'id', 'retry', ...': x\n\n\n\r\r\0\u2028\ufeff'];
  const pieces = fc.array(fc.string({ unit: fc.constantFrom(...units), maxLength: 6 }), { maxLength: 30, size: 'max' });
  let events = 0;
  fc.assert(
    fc.property(pieces, fc.integer({ min: 1, max: 9 }), (texts, size) => {
      const whole = texts.join('');
      const expected = reference(whole);
      events += expected.length;
      expect(parse(...texts)).toEqual(expected);
      expect(parse(...(whole.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? []))).toEqual(expected);
    }),
    { seed: Number(process.env.SEED ?? 13), numRuns: Number(process.env.RUNS ?? 1000) },
  );
  expect(events).toBeGreaterThan(300);
});
