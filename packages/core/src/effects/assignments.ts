// Checks an evaluation's sticky assignments against the stored ones, and records those that agree.
import { isOverruled, type Evaluation } from '../../../rules/src';
import type { User } from '../state/user';
import { mayWrite, openDocument, save, type Document, type Sticky } from './sticky';

/** What using a result brings about. */
export type Effects = Pick<Evaluation, 'exposures' | 'assignments'>;

/** Compares an evaluation's variations with the stored ones, and gives the documents that it had to look at. */
function compare(sticky: Sticky, user: User, effects: Effects, context: User['attributes']) {
  const documents: Document[] = [];
  const agrees = !isOverruled(effects, context, (name, value) => {
    const document = openDocument(sticky, user, name, value);
    documents.push(document);
    return document.known;
  });
  return { agrees, documents };
}

/** Whether the store allows an evaluation's variations, or `undefined` while it has yet to answer. */
export function agreesWithStore(sticky: Sticky | undefined, user: User, effects: Effects, fromSnapshot?: boolean) {
  if (!sticky || !effects.assignments) return true;
  if (!fromSnapshot && !sticky.hasKeptWaiting) {
    // The evaluation saw the documents, so only an assignment that was made since can stand against it.
    return effects.assignments.every(
      ({ attributeName, attributeValue, key, variation, replaces }) =>
        replaces || (openDocument(sticky, user, attributeName, attributeValue).known[key] ?? variation) === variation,
    );
  }
  const { agrees, documents } = compare(sticky, user, effects, fromSnapshot ? {} : user.attributes);
  return documents.every(({ isRead }) => isRead) ? agrees : undefined;
}

/** Whether an evaluation was made in sight of the stored variations, and agrees with them. */
export function restsOnStore(sticky: Sticky | undefined, user: User, effects: Effects) {
  if (!sticky?.hasKeptWaiting || !effects.assignments) return true;
  const { agrees, documents } = compare(sticky, user, effects, user.attributes);
  return agrees && documents.every(({ isRead, frozen }) => isRead && !frozen);
}

/** Remembers and saves assignments that agree with the store. Those from a snapshot never replace a stored one. */
export function assign(sticky: Sticky, user: User, { assignments, exposures }: Effects, fromSnapshot?: boolean) {
  if (sticky.store.keptIn === 'cookies') {
    for (const { experiment, result } of exposures ?? []) {
      if (result.featureId === null) sticky.memory.inlineKeys.add(experiment.key);
    }
  }
  for (const { attributeName, attributeValue, key, variation } of assignments!) {
    const document = openDocument(sticky, user, attributeName, attributeValue);
    const before = document.known[key];
    if (fromSnapshot) {
      document.known[key] ??= document.proposed[key] = variation;
    } else {
      document.known[key] = document.made[key] = variation;
      if (before !== undefined && before !== variation) (document.obsolete ??= {})[key] = before;
    }
    if (document.unsaved || document.known[key] !== before) save(sticky, document);
    else if (sticky.lastUsed !== document && mayWrite(sticky)) {
      sticky.store.markUsed?.(attributeName, attributeValue, user.attributes);
    }
    sticky.lastUsed = document;
  }
}
