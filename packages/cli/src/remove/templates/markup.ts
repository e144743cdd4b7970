import type T from 'typescript';
import { branchOf } from '../evaluate/truth';
import type { Folder } from '../fold/folder';
import { textOf } from '../fold/reduce';
import type { Document, Piece } from '../model/document';
import { isBroken } from '../model/syntax';
import { standsAlone, trim, type Span } from '../text/lines';
import { isProse } from '../text/literal';

const BLOCK =
  '(?:div|p|h[1-6r]|br|[uod]l|li|section|article|aside|nav|header|footer|main|form|table|fieldset|ng-template)\\b(?!-)';
const ENDS_INLINE = new RegExp(`<(?!/?${BLOCK}|!)[^<]*>$`);
const STARTS_INLINE = new RegExp(`^<(?!${BLOCK}|!)`);

/** What an expression in a template can see, and where it stands. */
export type Setting = NonNullable<Piece['template']> & {
  /** The quotes around it: of its attribute, and of the string that holds the template. */
  quotes: string;
};

/** What Angular's and Vue's templates have in common: expressions, and elements that go or lose their wrapper. */
export function createMarkup(folder: Folder, document: Document) {
  const { ts } = folder;
  const { edits } = document;
  const { text } = edits;
  const verbatim = Array.from(text.matchAll(/<(pre|textarea)\b[^]*?<\/\1|`[^`<]*`/g), ({ 0: match, index }) => ({
    start: index + 1,
    end: index + match.length,
  }));
  const isVerbatim = ({ start }: Span) => verbatim.some((span) => span.start <= start && start < span.end);

  /** Reads an expression as TypeScript. One that is none is left alone. */
  function parse(span: Span, { quotes, ...template }: Setting, code = text.slice(span.start, span.end)) {
    const style = { quote: ["'", '"'].find((quote) => !quotes.includes(quote)), inMarkup: true };
    const piece = folder.parse('expression.ts', `(${code}\n)`, { document, base: span.start - 1, style, template });
    const [statement, ...others] = piece.source.statements;
    const whole = statement && ts.isExpressionStatement(statement) && !others.length ? statement.expression : undefined;
    const isRead = whole && ts.isParenthesizedExpression(whole) && !isBroken(piece.source) && !/&#?\w+;|\\/.test(code);
    return isRead ? whole.expression : undefined;
  }

  function remove(span: Span) {
    if (standsAlone(text, span) && !isVerbatim(span)) edits.erase(span);
    else edits.replace(span, '');
  }

  /** Removes an attribute with the space before it. */
  const removeAttribute = ({ start, end }: Span) =>
    edits.replace({ start: trim(text, { start: 0, end: start }).end, end }, '');

  /**
   * Leaves a wrapper's content in its place, within a parent's content. White space between two tags does not show, but
   * would beside a text, so a text that had no space before or after it moves up to an inline neighbour.
   */
  function unwrap(outer: Span, content: Span, parent: Span) {
    const inner = trim(text, content);
    if (inner.start === inner.end) return remove(outer);
    if (isVerbatim(outer)) return edits.keep(outer, content, [content]);
    const before = trim(text, { start: parent.start, end: outer.start });
    const after = trim(text, { start: outer.end, end: parent.end });
    const [head, tail] = [text.slice(inner.start, inner.start + 2), text.slice(inner.end - 2, inner.end)];
    const startsWithText = !/^[<@]/.test(head);
    const endsWithText = !/(>|(?<!\})\})$/.test(tail);
    // Vue also drops the white space between a tag and `{{`.
    const hasSpaceBefore = startsWithText && inner.start > content.start && !(document.isVue && head === '{{');
    const hasSpaceAfter = endsWithText && inner.end < content.end && !(document.isVue && tail === '}}');
    const isHidden = (start: number, end: number) =>
      document.isVue ? text.slice(start, end).includes('\n') : start < end;
    const closesUp = {
      before:
        startsWithText &&
        !hasSpaceBefore &&
        isHidden(before.end, outer.start) &&
        ENDS_INLINE.test(text.slice(Math.max(before.start, before.end - 400), before.end)),
      after:
        endsWithText &&
        !hasSpaceAfter &&
        isHidden(outer.end, after.start) &&
        STARTS_INLINE.test(text.slice(after.start, Math.min(after.end, after.start + 20))),
    };
    if (!closesUp.before && !closesUp.after && edits.isLaidOut(outer, content))
      return edits.unwrap(outer, content, verbatim);
    edits.keep(
      { start: closesUp.before ? before.end : outer.start, end: closesUp.after ? after.start : outer.end },
      { start: (hasSpaceBefore ? content : inner).start, end: (hasSpaceAfter ? content : inner).end },
      verbatim,
    );
  }

  /** Rewrites the expression of `{{ … }}`, which becomes plain text if the flag makes it one. */
  function interpolate(expression: T.Node | undefined) {
    if (!expression) return;
    const { start, end } = folder.spanOf(expression);
    const open = trim(text, { start: 0, end: start }).end - 2;
    const close = trim(text, { start: end, end: text.length }).start + 2;
    const shown = textOf(folder, expression);
    const isWhole =
      text.startsWith('{{', open) && text.startsWith('}}', close - 2) && !/[&$\\]/.test(text.charAt(open - 1));
    if (isWhole && shown !== undefined && isProse(String(shown)))
      edits.replace({ start: open, end: close }, String(shown));
    else folder.visit(expression);
  }

  /** Whether a test passes, if that is decided and it need not run. */
  const decide = (test: T.Node | undefined) => (test && folder.isPure(test) ? branchOf(folder, test) : undefined);

  /** Whether a name is still in use within a span. */
  const uses = (name: string, { start, end }: Span) =>
    (document.templateNames.get(name) ?? []).some(
      (offset) => start <= offset && offset < end && !edits.isRemoved(offset),
    );

  return { folder, document, edits, text, verbatim, parse, remove, removeAttribute, unwrap, interpolate, decide, uses };
}

export type Markup = ReturnType<typeof createMarkup>;

/** The branches of an if-else chain that can still be taken. The last may have become `certain`. */
export function liveBranches<B>(branches: B[], decide: (branch: B) => boolean | undefined) {
  const live: B[] = [];
  for (const branch of branches) {
    const passes = decide(branch);
    if (passes !== false) live.push(branch);
    if (passes) return { live, certain: branch };
  }
  return { live, certain: undefined };
}
