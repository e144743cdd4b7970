import { dirname, resolve } from 'node:path';
import type T from 'typescript';
import { append } from '../scan/maps';
import type { SourceText } from '../scan/model';
import type { Scan } from '../scan/project';
import { membersOf } from './evaluate/bindings';
import { createFolder } from './fold';
import type { Document } from './model/document';
import type { Job } from './model/job';
import { componentOptions, declarationsIn, findAll, hasModifier, isBroken, nameOf, propertyOf } from './model/syntax';
import { Unfit, UNPARSED } from './model/unfit';
import { foldAngular } from './templates/angular';
import { createMarkup } from './templates/markup';
import { foldVue } from './templates/vue';
import { tidy } from './tidy';
import { givesFlag } from './tidy/uses';

const TEMPLATE_URL = /\btemplateUrl\s*:\s*['"`]([^'"`]+)/g;

export const isHtml = ({ path }: SourceText) => /\.html?$/i.test(path);

/** The scripts that name each HTML file as a component's template. */
function ownersOfTemplates(files: SourceText[]) {
  const owners = new Map<string, SourceText[]>();
  for (const file of files) {
    for (const [, url] of file.text.matchAll(TEMPLATE_URL)) append(owners, resolve(dirname(file.path), url!), file);
  }
  return owners;
}

/**
 * Rewrites the `seeds`, and the files that use what those make of the flag, but none of the `spared`, to which it adds those that do not parse. Gives the
 * documents that it went through, and the paths at which it failed, with the reasons.
 */
export async function rewrite(job: Job, scan: Scan, seeds: SourceText[], spared: Map<string, string>) {
  const { ts } = job;
  const folder = createFolder(job);
  const owners = ownersOfTemplates(scan.files);
  const queue = new Set(seeds.flatMap((file) => owners.get(file.path) ?? [file]));
  const done = new Set<Document>();
  const failed = new Map<string, string>();
  const followed = new Set<string>();

  function pipeOf(name: string) {
    const files = job.words.matching('Pipe', `name\\s*:\\s*['"\`]${name.replace(/\W/g, '\\$&')}['"\`]`);
    const classes = files.flatMap((file) =>
      job.open(file).scripts.flatMap(({ source }) => source.statements.filter(ts.isClassDeclaration)),
    );
    const [only, ...others] = classes.filter(
      (each) => /^@Pipe\b/.test(each.getText()) && /name\s*:\s*.(\w+)/.exec(each.getText())?.[1] === name,
    );
    return others.length ? undefined : only;
  }

  /** Finds the templates of a file's components. */
  function findTemplates(document: Document) {
    for (const component of document.scripts.flatMap(({ source }) => findAll(source, ts.isClassDeclaration))) {
      const options = componentOptions(ts, component);
      const inline = propertyOf(ts, options, 'template')?.initializer;
      const url = propertyOf(ts, options, 'templateUrl')?.initializer;
      const file =
        url && ts.isStringLiteralLike(url) ? job.files.get(resolve(dirname(document.file.path), url.text)) : undefined;
      if (inline && ts.isStringLiteralLike(inline)) {
        const { start, end } = job.spanOf(inline);
        document.templates.push({ component, document, span: { start: start + 1, end: end - 1 } });
      } else if (file && !spared.has(file.path) && owners.get(file.path)?.length === 1) {
        document.templates.push({ component, document: job.open(file), span: { start: 0, end: file.text.length } });
      } else if (options) {
        document.hasUnseenTemplate = true;
        if (file) queue.add(file);
      }
    }
  }

  async function foldTemplate(
    document: Document,
    span = { start: 0, end: document.file.text.length },
    component?: T.ClassLikeDeclaration,
  ) {
    const ng = await scan.parsers.angular(document.file.path);
    const quote = document.file.text.charAt(span.start - 1);
    foldAngular({ ng, markup: createMarkup(folder, document), span, quote, component, pipeOf });
    done.add(document);
  }

  /** Queues the files that may use a file's constants, functions and members that stand for the flag. */
  function follow(document: Document) {
    const statements = document.scripts.flatMap(({ source }) => [...source.statements]);
    const services = statements.filter(ts.isClassDeclaration).filter((each) => !componentOptions(ts, each));
    const declarations = [
      ...statements.flatMap((each) => declarationsIn(ts, each)),
      ...services.flatMap((each) => membersOf(job, each)),
    ];
    for (const declaration of declarations) {
      const name = nameOf(declaration);
      const isShared =
        !hasModifier(ts, declaration, 'Private') && (!ts.isVariableDeclaration(declaration) || !document.isVue);
      if (!name || !isShared || followed.has(name) || !givesFlag(job, declaration)) continue;
      followed.add(name);
      for (const file of job.words.filesWith(name)) for (const each of owners.get(file.path) ?? [file]) queue.add(each);
    }
  }

  for (const file of queue) {
    if (!job.files.has(file.path) || spared.has(file.path)) continue;
    try {
      const document = job.open(file);
      const vue = job.descriptors.get(document);
      if (done.has(document)) continue;
      if (vue?.errors.length || document.scripts.some(({ source }) => isBroken(source))) {
        spared.set(file.path, UNPARSED);
        continue;
      }
      done.add(document);
      findTemplates(document);
      for (const { source } of document.scripts) folder.visit(source);
      for (const { document: holder, span, component } of document.templates)
        await foldTemplate(holder, span, component);
      if (vue) foldVue(folder, document, vue.descriptor);
      if (isHtml(file)) await foldTemplate(document);
      follow(document);
    } catch (error) {
      // Code can be nested deeper than the stack allows.
      if (!(error instanceof Unfit || error instanceof RangeError)) throw error;
      failed.set(file.path, error instanceof Unfit ? error.message : 'this file is nested too deeply');
    }
  }
  if (!failed.size) tidy(job, [...done]);
  return { documents: [...done].filter(({ edits }) => !edits.isEmpty), failed };
}
