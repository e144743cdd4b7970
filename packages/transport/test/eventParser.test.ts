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
