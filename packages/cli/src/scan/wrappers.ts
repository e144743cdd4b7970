import type T from 'typescript';
import { FLAG_WORD, type Signature } from './apis';
import { pipeName, selectorsOf } from './components';
import { append } from './maps';
import type { Site } from './model';
import { moduleName, type Modules } from './modules';
import { kebabCase, camelCase, pascalCase } from './spelling';
import type { Value } from './value';

/** A call, with its arguments. An element has one: its attributes. */
export interface Call {
  site: Site;
  given: Value[];
}

/** An SDK's read, and the calls of wrappers that lead to it from the inside out. */
export interface Chain {
  signature: Signature;
  sure: boolean;
  first: Call;
  calls: (Call & { owner: T.Node })[];
  /** The keys that it reads whatever the callers pass. */
  fixed: Set<string>;
}

/** A wrapper can have many paths to a read, and a few tell all there is. */
const MAX_CHAINS = 16;

/** The names by which Vue and Nuxt know a component's file. */
function vueNames(path: string) {
  const nested = /.*[\\/]components[\\/](.*?)([\\/]index)?\.vue$/i.exec(path)?.[1]?.replaceAll('\\', '/');
  const names = [moduleName(path), ...(nested ? [nested] : [])].map(pascalCase);
  return [...names, ...names.map((name) => `Lazy${name}`)];
}

/** Collects the functions and components that pass a key on, and the words by which other files refer to them. */
export function createWrappers(modules: Modules, initialWords: string[]) {
  const { ts } = modules;
  const chains = new Map<T.Node, Map<string, Chain>>();
  const byWord = new Map<string, T.Node[]>();
  const byPath = new Map<string, T.Node>();
  const byTemplateName = new Map<string, T.Node[]>();
  const aliases = new Map<string, Set<string>>();
  const makers = new Set<string>();
  const words = new Set(initialWords);
  let fresh = new Set<string>();

  function announce(word: string) {
    if (fresh.has(word)) return;
    words.add(word);
    fresh.add(word);
    aliases.get(word)?.forEach(announce);
  }

  /** Its own name, and that of what holds it: `const a = memo(function b() {})` has two. */
  function wordsFor(owner: T.Node): string[] {
    const found: string[] = [];
    const module = moduleName(modules.unitOf(owner).file.path);
    for (let node = owner; !ts.isSourceFile(node); node = node.parent) {
      const name = ((node as T.NamedDeclaration).name as T.Identifier | undefined)?.text;
      if (name) found.push(name);
      if (
        ts.isExportAssignment(node) ||
        ts.getCombinedModifierFlags(node as T.Declaration) & ts.ModifierFlags.Default
      ) {
        found.push(module, camelCase(module));
      }
      if (ts.isBinaryExpression(node)) found.push(/[\w$]*$/.exec(node.left.getText())![0].replace(/^exports$/, module));
      const isCallback =
        ts.isCallExpression(node.parent) &&
        ts.isPropertyAccessExpression(node.parent.expression) &&
        !/^React\./.test(node.parent.getText());
      if (isCallback || (name && !ts.isExpression(node))) break;
    }
    return found.filter(Boolean);
  }

  function templateNames(owner: T.Node): string[] {
    if (ts.isSourceFile(owner)) return vueNames(modules.unitOf(owner).file.path);
    const pipe = pipeName(ts, owner);
    return pipe ? [`|${pipe}`] : selectorsOf(ts, owner);
  }

  return {
    /** Notes that callers of `owner` complete this chain. */
    add(owner: T.Node, chain: Chain) {
      const known = chains.get(owner) ?? new Map<string, Chain>();
      const id =
        [chain.first, ...chain.calls].map(({ site }) => `${site.file.path}:${site.start}:${site.end}`).join() +
        chain.sure;
      if (known.has(id) || known.size >= MAX_CHAINS) return;
      const names = templateNames(owner);
      const own = names[0]?.startsWith('|') ? [] : wordsFor(owner);
      const maker = ts.isFunctionLike(owner) && ts.findAncestor(owner.parent, ts.isFunctionLike);
      const makerWords = maker
        ? wordsFor(maker).filter((word) => /^(use|create|make|inject|with)/.test(word) || FLAG_WORD.test(word))
        : [];
      if (!known.size) {
        for (const name of names) append(byTemplateName, name, owner);
        for (const word of own) append(byWord, word, owner);
        for (const word of makerWords) makers.add(word);
        if (ts.isSourceFile(owner)) byPath.set(modules.unitOf(owner).file.path, owner);
      }
      chains.set(owner, known.set(id, chain));
      [...own, ...makerWords].forEach(announce);
      for (const name of names) [name.replace('|', ''), kebabCase(name)].forEach(announce);
      if (ts.isSourceFile(owner)) announce(moduleName(modules.unitOf(owner).file.path));
    },
    /** Notes that `alias` may be another name for `word`. */
    alias(word: string, alias: string) {
      const known = aliases.get(word) ?? new Set();
      if (known.has(alias) || word === alias) return;
      aliases.set(word, known.add(alias));
      announce(alias);
    },
    announce,
    /** Whether a call of this name is worth a look. */
    knows: (word: string | undefined) => word !== undefined && words.has(word),
    /** Whether a function of this name may return a wrapper, as `useIsEnabled` does in `const isEnabled = useIsEnabled()`. */
    makesReaders: (word: string) => makers.has(word),
    chainsOf: (owner: T.Node) => [...(chains.get(owner)?.values() ?? [])],
    named: (word: string) => byWord.get(word) ?? [],
    /** By a tag, a directive's attribute, or `|` and a pipe's name. */
    inTemplates: (name: string) => byTemplateName.get(name) ?? [],
    inFile: (path: string) => byPath.get(path),
    /** The words that have gained a meaning since this was last called. */
    takeFresh() {
      const taken = fresh;
      fresh = new Set();
      return taken;
    },
  };
}
