import { contains, endsLine, holds, indentAt, nextLine, skipSpaces, startsLine, trim, widen, type Span } from './lines';

interface Edit extends Span {
  text: string | (() => string);
  /** An insertion goes when what it was attached to does. */
  owner?: Span;
  /** Also takes the white space that it would strand. */
  tidy?: boolean;
  /** The text leaves this place, and lives on in a copy. */
  moved?: boolean;
}

/** A change of indentation for the lines that start in a span, but for those in `verbatim`. */
interface Shift extends Span {
  from: string;
  to: string;
  verbatim: Span[];
}

const size = ({ start, end }: Span) => end - start;

/** At one offset: what closes a span, inner first; then what opens one, outer first; then the longest replacement. */
function rank({ start, end, owner }: Edit): [number, number] {
  if (!owner) return [2, start - end];
  return owner.end === start ? [0, size(owner)] : [1, -size(owner)];
}

function inOrder(a: Edit, b: Edit) {
  const [first, second] = [rank(a), rank(b)];
  return a.start - b.start || first[0] - second[0] || first[1] - second[1];
}

/** The changes to one text, all by offsets in the original. An edit swallows those inside it. */
export class Edits {
  private readonly edits: Edit[] = [];
  private readonly shifts: Shift[] = [];
  private removed: Uint8Array | undefined;

  constructor(readonly text: string) {}

  private add(edit: Edit) {
    this.edits.push(edit);
    if (!edit.moved) (this.removed ??= new Uint8Array(this.text.length)).fill(1, edit.start, edit.end);
  }

  get isEmpty() {
    return this.edits.length === 0;
  }

  isRemoved = (offset: number) => this.removed?.[offset] === 1;

  touches = ({ start, end }: Span) => Boolean(this.removed?.subarray(start, end).includes(1));

  /** Whether the replacement of a span has gone with something around it. */
  isSwallowed = (span: Span) => this.edits.filter((edit) => contains(edit, span)).length > 1;

  /** Whether a span has gone whole. */
  isErased = (span: Span) =>
    this.isRemoved(span.start) && this.edits.some((edit) => !edit.text && contains(edit, span));

  /** Whether the new text has a line break between the ends of a span. */
  keepsLineBreak(span: Span) {
    const all = { start: 0, end: this.text.length };
    return this.assemble(this.resolve(all), span).includes('\n');
  }

  replace({ start, end }: Span, text: Edit['text']) {
    this.add({ start, end, text });
  }

  /** Deletes a span, with its lines if it fills them. What was `moved` does not count as removed. */
  erase({ start, end }: Span, moved = false) {
    this.add({ start, end, text: '', tidy: true, moved });
  }

  insert(owner: Span, side: keyof Span, text: string) {
    this.add({ start: owner[side], end: owner[side], text, owner: { ...owner } });
  }

  /** Inserts a text that stays, whatever goes around it. */
  insertAt(offset: number, text: string) {
    this.insert({ start: offset, end: this.text.length }, 'start', text);
  }

  /** Indents the lines that start within `span` as the line at `to` is, where they were as the line at `from`. */
  shift({ start, end }: Span, from: number, to: number, verbatim: Span[]) {
    this.shifts.push({ start, end, from: indentAt(this.text, from), to: indentAt(this.text, to), verbatim });
  }

  /** Leaves `inner`, between `open` and `close`, in the place of `outer`. */
  keep(outer: Span, inner: Span, verbatim: Span[], open = '', close = '') {
    if (outer.start < inner.start) this.replace({ start: outer.start, end: inner.start }, open);
    else if (open) this.insert(outer, 'start', open);
    if (inner.end < outer.end) this.replace({ start: inner.end, end: outer.end }, close);
    else if (close) this.insert(outer, 'end', close);
    this.shift(inner, inner.start, outer.start, verbatim);
  }

  /** Whether the content of a block lies on lines of its own, and the block shares its lines with nothing. */
  isLaidOut(outer: Span, content: Span) {
    const { text } = this;
    const inside = endsLine(text, content.start) && (startsLine(text, content.end) || endsLine(text, content.end));
    return inside && startsLine(text, outer.start) && endsLine(text, outer.end);
  }

  /** Leaves the content of a block in its place. */
  unwrap(outer: Span, content: Span, verbatim: Span[]) {
    const inner = trim(this.text, content);
    if (!size(inner)) return this.erase(outer);
    if (!this.isLaidOut(outer, content)) return this.keep(outer, inner, verbatim);
    this.erase({ start: outer.start, end: content.start });
    this.erase({ start: content.end, end: outer.end });
    this.shift(content, inner.start, outer.start, verbatim);
  }

  /** Undoes the edits of `task` unless it gives `true`. */
  attempt(task: () => boolean) {
    const [edits, shifts] = [this.edits.length, this.shifts.length];
    if (task()) return true;
    this.shifts.length = shifts;
    this.removed = undefined;
    for (const edit of this.edits.splice(0).slice(0, edits)) this.add(edit);
    return false;
  }

  private erasures(edits: Edit[], within: Span): Edit[] {
    const runs: Span[] = [];
    for (const { start, end } of edits.filter((edit) => edit.tidy).sort(inOrder)) {
      const last = runs.at(-1);
      if (last && !this.text.slice(last.end, start).trim()) last.end = Math.max(last.end, end);
      else runs.push({ start, end });
    }
    return runs
      .map((run) => widen(this.text, run))
      .map(({ start, end }) => ({ start: Math.max(start, within.start), end: Math.min(end, within.end), text: '' }));
  }

  private indentations(within: Span): Edit[] {
    const { text } = this;
    const indents = new Map<number, string>();
    for (const shift of this.shifts.filter((each) => contains(within, each)).sort((a, b) => size(a) - size(b))) {
      if (shift.from === shift.to) continue;
      for (let line = nextLine(text, shift.start); line < shift.end; line = nextLine(text, line)) {
        const indent = indents.get(line) ?? indentAt(text, line);
        const fixed = endsLine(text, line) || shift.verbatim.some((span) => holds(span, line));
        if (!fixed && indent.startsWith(shift.from)) indents.set(line, shift.to + indent.slice(shift.from.length));
      }
    }
    return Array.from(indents, ([start, indent]) => ({ start, end: skipSpaces(text, start), text: indent }));
  }

  /** The edits that show in a span, in order and without overlaps. */
  private resolve(within: Span) {
    const edits = this.edits.filter((edit) => contains(within, edit.owner ?? edit));
    const survives = ({ owner }: Edit) => !owner || !edits.some((other) => contains(other, owner));
    // Of two edits of one span, the later holds.
    const plain = edits.filter((edit) => !edit.tidy && survives(edit)).reverse();
    const resolved: (Span & { text: string })[] = [];
    let reached = within.start;
    for (const edit of [...this.erasures(edits, within), ...plain, ...this.indentations(within)].sort(inOrder)) {
      if (edit.start < reached && edit.end <= reached && !edit.owner) continue;
      const text = typeof edit.text === 'string' ? edit.text : edit.text();
      const start = Math.max(edit.start, reached);
      reached = Math.max(edit.end, reached);
      resolved.push({ start, end: reached, text });
    }
    return resolved;
  }

  private assemble(edits: (Span & { text: string })[], within: Span) {
    let output = '';
    let reached = within.start;
    for (const { start, end, text } of edits) {
      if (end < within.start || start > within.end) continue;
      output += this.text.slice(reached, Math.max(start, reached)) + text;
      reached = Math.max(end, reached);
    }
    return output + this.text.slice(reached, Math.max(within.end, reached));
  }

  render(within: Span = { start: 0, end: this.text.length }) {
    return this.assemble(this.resolve(within), within);
  }

  /** Where an offset of the original lies in the new text. */
  offsetAfter(offset: number) {
    return this.resolve({ start: 0, end: this.text.length })
      .filter(({ end }) => end <= offset)
      .reduce((moved, edit) => moved + edit.text.length - size(edit), offset);
  }
}
