import { SchematicsException, type DirEntry, type Tree } from '@angular-devkit/schematics';
import { readWorkspace } from '@schematics/angular/utility';

/** An application of the workspace, as far as `ng add` needs to know it. */
export interface Application {
  name: string;
  rendersOnServer: boolean;
  /** The text of its TypeScript files, by path, without tests and comments. */
  sources: Map<string, string>;
}

// Strings are matched too, and kept, so that the `/*` of a route such as 'files/**' begins no comment.
const STRING_OR_COMMENT = /('(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\.|[^`\\])*`)|\/\/.*|\/\*[^]*?\*\//g;

function* sourcesIn(folder: DirEntry): Generator<[string, string]> {
  for (const name of folder.subfiles) {
    const file = name.endsWith('.ts') && !/\.(spec|test|stories|d)\.ts$/.test(name) && folder.file(name);
    if (file) yield [file.path, file.content.toString().replace(STRING_OR_COMMENT, '$1')];
  }
  for (const name of folder.subdirs) if (name !== 'node_modules') yield* sourcesIn(folder.dir(name));
}

/** The application with this name, or else the workspace's only one. */
export async function findApplication(tree: Tree, wanted: string | undefined): Promise<Application> {
  const { projects } = await readWorkspace(tree);
  const applications = [...projects].filter(([, { extensions }]) => extensions.projectType === 'application');
  const [found, another] = applications.filter(([name]) => !wanted || name === wanted);
  if (!found || another) {
    const names = applications.map(([name]) => name).join(', ');
    const problem = wanted ? `"${wanted}" is no application of this workspace.` : 'There are several applications.';
    throw new SchematicsException(
      names ? `${problem} Choose one with --project: ${names}.` : 'This workspace has no application.',
    );
  }
  const [name, { root, sourceRoot = `${root}/src`, targets }] = found;
  return {
    name,
    rendersOnServer: !!targets.get('build')?.options?.server || targets.has('server'),
    sources: new Map(sourcesIn(tree.getDir(sourceRoot))),
  };
}
