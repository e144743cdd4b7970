import type T from 'typescript';
import type { Frame, Known } from './known';
import type { Project } from './project';

/** The removal of one flag from one project. */
export interface Job extends Project {
  key: string;
  value: unknown;
  /** Parameters whose value the rewriting has settled. */
  bound: Map<T.Node, Known>;
  /** What is certain about an expression or a declaration; within a call that is being followed, in its `frame`. */
  evaluate(node: T.Node | undefined, frame?: Frame): Known | undefined;
  /** Whether nothing is lost by not running an expression. Reading a property counts as no effect. */
  isPure(node: T.Node | undefined, frame?: Frame): boolean;
}
