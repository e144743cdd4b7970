import type T from 'typescript';

/** The attributes of an element, in JSX or in a template. */
export interface Attributes {
  get(name: string): T.Node | undefined;
  /** Objects that are spread among them. */
  spreads: T.Node[];
}

/** The arguments of the calls that led here, innermost first. */
export interface Frame {
  /** The function, class or Vue file that was called. */
  owner: T.Node;
  given: Value[];
  next: Frame | undefined;
}

/** One thing that an expression may be: its node, with the arguments that hold where it stands. */
export interface Value {
  node: T.Node;
  frame?: Frame | undefined;
  /** Set if nothing more is known than the fields by which it was reached, as in `route.data.flag`. */
  unknown?: string[];
  /** For a list that no literal spells out. */
  items?: Value[];
  /** For the name of a property, taken as text. */
  text?: string;
  attributes?: Attributes;
}

/** What an evaluation met on its way. */
export class Trail {
  /** The functions, classes and Vue files whose arguments it lacked. */
  readonly open = new Set<T.Node>();
  /** The arguments that it took, in order. */
  readonly taken: T.Node[] = [];
  /** Whether it went through something that can be assigned to, or picked from a list. */
  varies = false;

  /** `wantsInstances` lets a declared class stand for its instances, whatever is passed: that finds their methods. */
  constructor(readonly wantsInstances = false) {}
}

export const unknown = (node: T.Node, fields: string[] = []): Value[] => [{ node, unknown: fields }];

export interface Evaluator {
  trail: Trail;
  evaluate(value: Value): Value[];
  /** A property of these values. `at` is the code that asks for it. */
  member(holders: Value[], name: string, at: T.Node): Value[];
  /** The items of lists, and the values of objects. */
  items(holders: Value[]): Value[];
  /** The names of objects' properties. */
  keys(holders: Value[]): Value[];
  /** The properties of the Vue component in whose file `at` stands. */
  props(at: T.Node, frame: Frame | undefined): Value[];
}
