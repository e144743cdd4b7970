import type T from 'typescript';
import { append } from '../../scan/maps';
import type { SourceText } from '../../scan/model';
import { Edits } from '../text/edits';
import type { Span } from '../text/lines';
import type { Style } from '../text/literal';
import type { Known } from './known';

/** One parsed stretch of a file: a script, or an expression in a template. */
export interface Piece {
  document: Document;
  source: T.SourceFile;
  /** What to add to an offset in `source` for the offset in the file. */
  base: number;
  style: Style;
  /** For an expression in a template. */
  template?: {
    /** What a free name stands for. */
    lookUp(name: string, offset: number): Known | undefined;
    /** The Angular component whose members it can use. */
    component?: T.ClassLikeDeclaration | undefined;
    /** Only its truth counts. */
    isTest: boolean;
  };
}

/** A place that was not rewritten, and why. */
interface Note {
  offset: number;
  reason: string;
}

/** A source file that is being rewritten. */
export class Document {
  readonly edits: Edits;
  /** A script file has one; a Vue file up to two. */
  readonly scripts: Piece[] = [];
  /** The identifiers of the scripts, by name. */
  readonly identifiers = new Map<string, T.MemberName[]>();
  /** Where the templates use each name. */
  readonly templateNames = new Map<string, number[]>();
  /** The templates of its Angular components. */
  readonly templates: { component: T.ClassLikeDeclaration; document: Document; span: Span }[] = [];
  /** It has a template that cannot be read, which may use any of its names. */
  hasUnseenTemplate = false;
  /** Imports of which nothing is left. New ones take their place. */
  readonly emptyImports: T.ImportDeclaration[] = [];
  readonly notes: Note[] = [];
  /** Lists that have lost items, and still have their commas. */
  readonly lists = new Set<T.NodeArray<T.Node>>();
  /** Declarations that can no longer be reached. */
  readonly unreachable = new Set<T.Statement>();
  /** Imports and constants that new code needs, if the code in `span` stays. */
  readonly needs: ({ span: Span; at: T.Node; name: string } & ({ module: string } | { code: string }))[] = [];
  /** Steps that depend on what else is removed. */
  readonly deferred: (() => void)[] = [];
  /** What now stands where a statement or a block did. */
  readonly spliced = new Map<T.Node, readonly T.Node[]>();
  /** Every list of statements that stays. */
  readonly blocks: (readonly T.Statement[])[] = [];

  constructor(readonly file: SourceText) {
    this.edits = new Edits(file.text);
  }

  get isVue() {
    return /\.vue$/i.test(this.file.path);
  }

  note(offset: number, reason: string) {
    this.notes.push({ offset, reason });
  }

  /** Counts each word of a span as a name that the template uses. */
  useWords({ start, end }: Span) {
    for (const word of this.file.text.slice(start, end).matchAll(/[\p{ID_Continue}$]+/gu)) {
      this.useName(word[0], start + word.index);
    }
  }

  useName(name: string, offset: number) {
    append(this.templateNames, name, offset);
  }
}
