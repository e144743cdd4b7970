import type T from 'typescript';
import { FLAG_WORD, type Signature } from './apis';
import { createEvaluator } from './evaluate';
import { API_NAMES } from './identify';
import { keysOf, type Key } from './keys';
import { memoize } from './maps';
import type { Read, Site, Skipped, SourceText } from './model';
import type { Modules } from './modules';
import { lastName, nameOf, unwrap } from './names';
import { sortedIn } from './syntax';
import { Trail, type Frame } from './value';
import { createWrappers, type Call, type Chain } from './wrappers';

const MAX_WRAPPERS = 12;
/** A read that is not sure makes wrappers only under such a name, or every `get(id)` would be one. */
const SURELY_FLAGS = /flag|toggle|enabled|gate$|variation|^isO(n|ff)$|(use|has)Feature|FeatureValue/i;
/** A field of such a name holds a key wherever it stands; `flag` alone may be a country's. */
const KEY_FIELD = /feature.?(flag|toggle|gate|key)|flag.?(key|name|id)|(requir|needs).*(flag|feature)/i;

/** What one pass over a file found. `awaits` are the wrappers whose callers know a computed key better. */
interface Found {
  reads: (Read & { awaits?: T.Node[] })[];
  skipped: Skipped[];
}

/** Turns the calls that the parsers find into reads, and into wrappers where the key is a parameter. */
export function createReader(modules: Modules) {
  const { ts } = modules;
  const wrappers = createWrappers(modules, API_NAMES);
  const found = new Map<SourceText, Found>();
  const called = new Set<T.Node>();
  /** The fields that keys are taken from, in objects that cannot be traced; with the fields that hold those objects. */
  const keyFields = new Map<string, { signature: Signature; holders: Set<string | undefined> }>();

  const offsetOf = (node: T.Node) => modules.unitOf(node).toFile(unwrap(ts, node).getStart());
  const liesIn = (site: Site, node: T.Node | undefined): node is T.Node =>
    Boolean(
      node && modules.unitOf(node).file === site.file && offsetOf(node) >= site.start && offsetOf(node) < site.end,
    );

  const sorted = memoize((scope: T.Node) => sortedIn(ts, scope));
  /** Whether code may sort out what it is given, so that not all of it is a key. */
  function isSorted(given: T.Node) {
    const scope = ts.findAncestor(given, ts.isFunctionLike);
    return Boolean(scope && sorted(scope)(given));
  }

  function noteField({ fields = [] }: Key, signature: Signature) {
    const [name, holder] = [fields.at(-1), fields.at(-2)];
    if (!name || !FLAG_WORD.test(name) || keyFields.get(name)?.holders.has(holder)) return;
    keyFields.set(name, { signature, holders: (keyFields.get(name)?.holders ?? new Set()).add(holder) });
    wrappers.announce(name);
  }

  function keyArgument({ vendor, method, at }: Signature, { given }: Call) {
    const [first, second] = given;
    // Statsig's server SDK takes the user first.
    const isUser = first && (ts.isObjectLiteralExpression(first.node) || /user$/i.test(lastName(ts, first.node)));
    return vendor === 'statsig' && method && second && (isUser || ts.isStringLiteralLike(second.node))
      ? second
      : given[at];
  }

  /** Reports what a chain reads at its outermost call. `name` is what that call is called by. */
  function follow(chain: Chain, name: string) {
    const { signature, first, calls } = chain;
    const { site } = calls.at(-1) ?? first;
    const frame = calls.reduceRight<Frame | undefined>(
      (next, { owner, given }) => ({ owner, next, given: given.map((value) => ({ ...value, frame: next })) }),
      undefined,
    );
    const argument = keyArgument(signature, first);
    if (!argument) return;
    const trail = new Trail();
    const evaluator = createEvaluator(modules, trail);
    let values = evaluator.evaluate({ ...argument, frame });
    if (ts.isSpreadElement(argument.node)) values = evaluator.member(values, '0', argument.node);
    const { property } = signature;
    if (property) values = evaluator.member(values, property, argument.node);
    const keys = keysOf(modules, evaluator, values).filter(
      ({ parts }) => parts.length > 1 || parts[0] || !calls.length,
    );

    const keyNode =
      (property && (argument.attributes?.get(property) ?? argument.attributes?.spreads[0])) || argument.node;
    const given = calls.length ? trail.taken.filter((node) => liesIn(site, node)).at(-1) : keyNode;
    const sure = chain.sure && !(given && isSorted(given));
    const spreads = calls.length < MAX_WRAPPERS && (chain.sure || SURELY_FLAGS.test(name));
    const awaits = spreads ? [...trail.open] : [];
    const through = calls
      .map(({ owner }, index) => ({ declaration: owner, inner: (calls[index - 1] ?? first).site }))
      .reverse();
    const api = { name: signature.name, vendor: signature.vendor };
    const only = keys.length === 1 && !trail.varies;
    const fixed = new Set(chain.fixed);

    for (const key of keys) {
      const { parts, literal } = key;
      const isHere = liesIn(site, literal);
      const text = parts.length === 1 ? parts.join('') : undefined;
      if (text !== undefined && chain.fixed.has(text) && !isHere) continue;
      if (text !== undefined) fixed.add(text);
      if (sure) noteField(key, signature);
      const isPart = isHere && (calls.length > 0 || keys.length > 1 || (property && !argument.attributes));
      const node = isPart ? literal : given;
      found.get(site.file)!.reads.push({
        ...site.file.locate(node ? offsetOf(node) : site.start),
        ...(text === undefined
          ? { key: given ? unwrap(ts, given).getText() : name, computed: parts, awaits }
          : { key: text, literal }),
        ...{ only, sure, site, keyNode, api, through },
      });
    }
    for (const owner of awaits)
      if (!calls.some((call) => call.owner === owner)) wrappers.add(owner, { ...chain, sure, fixed });
  }

  return {
    modules,
    wrappers,
    /** Starts a pass over a file, which replaces what an earlier one found. */
    begin: (file: SourceText) => void found.set(file, { reads: [], skipped: [] }),
    skipped: (file: SourceText, offset: number, cause: string) =>
      void found.get(file)!.skipped.push({ ...file.locate(offset), cause }),
    add: (read: Read) => void found.get(read.site.file)!.reads.push(read),

    /** A call of an SDK. */
    direct: (first: Call, signature: Signature, sure: boolean) =>
      follow({ signature, sure, first, calls: [], fixed: new Set() }, signature.name),

    /** A call of one of the project's functions or components. Tells whether that is a wrapper. */
    wrapped(call: Call, owner: T.Node, name: string, sure = true) {
      const chains = wrappers.chainsOf(owner);
      for (const chain of chains.filter(({ calls }) => !calls.some((each) => each.owner === owner))) {
        if (sure) called.add(owner);
        follow({ ...chain, sure: sure && chain.sure, calls: [...chain.calls, { ...call, owner }] }, name);
      }
      return chains.length > 0;
    },

    /** A property of an object, which may be one that a read takes its key from, as in a table of routes. */
    field(node: T.PropertyAssignment, site: Site) {
      const name = nameOf(node) ?? '';
      const { signature, holders } = keyFields.get(name) ?? {};
      if (!signature) return;
      const holder = nameOf(node.parent.parent);
      const sure =
        KEY_FIELD.test(name) || Boolean(holder && /^(data|meta|handle)$/.test(holder) && holders?.has(holder));
      const evaluator = createEvaluator(modules, new Trail());
      for (const { parts, literal } of keysOf(modules, evaluator, evaluator.evaluate({ node }))) {
        if (!literal || !parts[0]) continue;
        const place = site.file.locate(offsetOf(liesIn(site, literal) ? literal : node.initializer));
        const api = { name: signature.name, vendor: signature.vendor };
        found
          .get(site.file)!
          .reads.push({ ...place, key: parts[0], literal, only: false, sure, site, api, through: [] });
      }
    },
    hasField: (name: string | undefined) => name !== undefined && keyFields.has(name),

    /** What was found in a file. `passedOn` are the computed keys that the callers of a wrapper complete. */
    resultFor(file: SourceText) {
      const { reads = [], skipped = [] } = found.get(file) ?? {};
      const isPassedOn = ({ awaits }: Found['reads'][number]) => awaits?.some((owner) => called.has(owner));
      return { reads: reads.filter((read) => !isPassedOn(read)), passedOn: reads.filter(isPassedOn), skipped };
    },
  };
}

export type Reader = ReturnType<typeof createReader>;
