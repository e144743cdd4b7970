import type { Rule } from '@angular-devkit/schematics';
import { addRootProvider } from '@schematics/angular/utility';
import { findApplication, type Application } from './project';

const PROVIDER = /\b(provideFlags|provideSsrFlags|FlagsModule\s*\.forRoot)\b/;
const ROUTES_FILE = /(routes|routing[.-]module)\.ts$/;
/** Only an app with server routes, which came in Angular 19, is given `REQUEST`. */
const SERVER_ROUTES = /\b(withRoutes|provideServerRouting|provideServerRoutesConfig)\(/;
const SAMPLE_FLAGS = '{ welcome: true }';

/** The file that gives the app its flags already. A provider among the routes serves its route only. */
const providerFile = ({ sources }: Application) =>
  [...sources].find(([path, text]) => !ROUTES_FILE.test(path) && text.includes('halyard-flags') && PROVIDER.test(text));

const hasRequests = ({ rendersOnServer, sources }: Application) =>
  rendersOnServer && [...sources.values()].some((text) => SERVER_ROUTES.test(text));

const addSsrProvider = (project: string) =>
  addRootProvider(project, ({ code, external }) => {
    const provide = external('provideSsrFlags', 'halyard-flags/angular-ssr');
    return code`${provide}({ backend: ${external('localFlags', 'halyard-flags')}(${SAMPLE_FLAGS}) })`;
  });

const addProvider = (project: string) =>
  addRootProvider(project, ({ code, external }) => {
    const core = (name: string) => external(name, 'halyard-flags');
    return code`${external('provideFlags', 'halyard-flags/angular')}({
      client: () => ${core('createClient')}({ backend: ${core('localFlags')}(${SAMPLE_FLAGS}), autoStart: false }),
    })`;
  });

/** `ng add halyard-flags`. */
export function ngAdd({ project }: { project?: string }): Rule {
  return async (tree, { logger }) => {
    const application = await findApplication(tree, project);
    const [existing] = providerFile(application) ?? [];
    if (existing) return logger.info(`${existing.slice(1)} provides flags already, so nothing has changed.`);

    logger.info(
      "Read the sample flag with injectFeatureValue('welcome', false), then replace localFlags with your backend.",
    );
    if (!hasRequests(application)) return addProvider(application.name);
    logger.info('Give RenderMode.Server to the routes whose HTML depends on the user.');
    return addSsrProvider(application.name);
  };
}
