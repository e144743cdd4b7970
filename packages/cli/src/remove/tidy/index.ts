import { separate } from '../fold/blocks';
import { closeList } from '../fold/folder';
import type { Document } from '../model/document';
import type { Job } from '../model/job';
import { settleImports } from './imports';
import { dropComponentImports, memberDropper } from './members';
import { dropUnusedNames } from './variables';

/** Drops the script blocks of a Vue file of which nothing is left. */
function dropEmptyScripts(job: Job, document: Document) {
  const { edits, scripts } = document;
  if (!job.descriptors.get(document)?.descriptor.template) return;
  for (const { base, source } of scripts) {
    const content = { start: base, end: base + source.text.length };
    if (!edits.touches(content) || edits.render(content).trim()) continue;
    edits.erase({ start: edits.text.lastIndexOf('<script', base), end: edits.text.indexOf('>', content.end) + 1 });
  }
}

/** Drops what the folding of these files has made unused, and then what that has, and closes the gaps. */
export function tidy(job: Job, documents: Document[]) {
  for (const document of documents) dropComponentImports(job, document);
  const droppers = documents.map((document) => {
    const dropMembers = memberDropper(job, document);
    return () => {
      let changed = false;
      while (dropUnusedNames(job, document) || dropMembers()) changed = true;
      return changed;
    };
  });
  while (droppers.filter((drop) => drop()).length);

  for (const document of documents.filter(({ edits }) => !edits.isEmpty)) {
    for (const list of document.lists) closeList(job, list);
    for (const step of document.deferred) step();
    for (const script of document.scripts) settleImports(job, script);
    for (const statements of document.blocks) separate(job, statements);
    dropEmptyScripts(job, document);
  }
}
