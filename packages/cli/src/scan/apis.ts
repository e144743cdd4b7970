import type { Api } from './model';

/** How a call names its flag. */
export interface Signature extends Api {
  /** The position of the key among the arguments. */
  at: number;
  /** The property of that argument which holds the key, as for a component. */
  property?: string;
  /** The least number of arguments. */
  arity?: number;
  /**
   * For a method, how much its name says: an `own` one is found nowhere else, a `rare` one seldom, and a `common` one
   * on observables, forms and queues.
   */
  method?: 'own' | 'rare' | 'common';
}

/** Each vendor's packages, and what its clients and their types are called. */
export const VENDORS: Record<string, { module: RegExp; client: RegExp }> = {
  halyard: { module: /^halyard-flags(\/|$)/, client: /halyard/i },
  growthbook: { module: /^@growthbook\//, client: /growthbook/i },
  openfeature: { module: /^@openfeature\//, client: /openfeature/i },
  unleash: { module: /^(@unleash\/|unleash-(proxy-)?client)/, client: /unleash/i },
  posthog: { module: /^(@posthog\/|posthog-(js|node|react-native))/, client: /posthog/i },
  launchdarkly: { module: /^(@launchdarkly\/|launchdarkly-.*sdk)/, client: /launchdarkly|ldclient/i },
  statsig: { module: /^(@statsig\/|statsig-(js|node|react))/, client: /statsig/i },
  amplitude: { module: /^@amplitude\/experiment/, client: /^experiment(client)?$/i },
  firebase: {
    module: /^(@angular\/fire\/|@?firebase\/|@react-native-firebase\/).*remote-config/,
    client: /remoteconfig/i,
  },
  flagsmith: { module: /^(@flagsmith\/|(react-native-)?flagsmith(-nodejs)?(\/|$))/, client: /flagsmith/i },
  configcat: { module: /^(@configcat\/|configcat-)/, client: /configcat/i },
};

export const vendorOf = (module: string) => Object.keys(VENDORS).find((name) => VENDORS[name]!.module.test(module));

type Shape = Omit<Signature, keyof Api | 'at'> & { at?: number };

const group = (vendor: string, shape: Shape, names: string[]) =>
  names.map((name): Signature => ({ vendor, name, at: 0, ...shape }));
const typed = (...forms: string[]) =>
  ['Boolean', 'String', 'Number', 'Object'].flatMap((type) => forms.map((form) => form.replace('*', type)));
const variations = ['bool', 'string', 'number', 'json'].flatMap((type) => [
  `${type}Variation`,
  `${type}VariationDetail`,
]);

/** Of those that share a name, the first is meant where nothing tells them apart. */
export const SIGNATURES: Signature[] = [
  ...group('halyard', {}, ['useFeature', 'useFeatureValue', 'useFeatureIsOn']),
  ...group('halyard', {}, ['injectFeature', 'injectFeatureValue', 'canMatchFlag', 'flagMiddleware']),
  ...group('halyard', { at: 1 }, ['flagGuard', 'requireFlag']),
  ...group('halyard', { property: 'flag' }, ['FeatureFlag']),
  ...group('halyard', { method: 'rare' }, ['isOn', 'isOff', 'getFeature']),
  ...group('halyard', { method: 'common', arity: 2 }, ['getValue', 'subscribe']),
  // The keys of `dehydrate` are the flags of a snapshot, such as the one for `<FlagExposure>`.
  ...group('halyard', { method: 'common' }, ['peek', 'dehydrate']),
  ...group('halyard', { method: 'own' }, typed('get*Details')),
  ...group('halyard', { method: 'common' }, ['forPage']),
  ...group('halyard', { property: 'keys' }, ['precompute']),

  ...group('growthbook', {}, ['useFeature', 'useFeatureValue', 'useFeatureIsOn']),
  ...group('growthbook', { property: 'feature' }, ['IfFeatureEnabled', 'FeatureString']),
  ...group('growthbook', { method: 'rare' }, ['isOn', 'isOff', 'getFeatureValue', 'evalFeature']),
  ...group('growthbook', { method: 'common' }, ['feature']),

  ...group('openfeature', {}, ['useFlag', 'useSuspenseFlag', ...typed('use*FlagValue', 'use*FlagDetails')]),
  ...group('openfeature', { property: 'flagKey' }, ['FeatureFlag', ...typed('*FeatureFlag')]),
  ...group('openfeature', { method: 'own' }, typed('get*Details')),
  ...group('openfeature', { method: 'rare', arity: 2 }, typed('get*Value')),

  ...group('unleash', {}, ['useFlag', 'useVariant', 'isEnabled', 'getVariant']),
  ...group('unleash', { method: 'common' }, ['isEnabled', 'getVariant']),

  ...group('posthog', {}, ['useFeatureFlagEnabled', 'useFeatureFlagVariantKey']),
  ...group('posthog', {}, ['useFeatureFlagPayload', 'useFeatureFlagResult', 'useFeatureFlag']),
  ...group('posthog', { property: 'flag' }, ['PostHogFeature']),
  ...group('posthog', { method: 'common' }, ['isFeatureEnabled', 'getFeatureFlag']),
  ...group('posthog', { method: 'rare' }, ['getFeatureFlagPayload', 'getFeatureFlagResult']),

  ...group('launchdarkly', { method: 'common' }, ['variation']),
  ...group('launchdarkly', { method: 'own' }, ['variationDetail', ...variations]),
  ...group('launchdarkly', {}, [
    'useLDFlag',
    ...variations.map((name) => name.replace(/./, (first) => `use${first.toUpperCase()}`)),
  ]),

  ...group('statsig', {}, [
    'useGateValue',
    'useFeatureGate',
    'useGate',
    'useDynamicConfig',
    'useExperiment',
    'useLayer',
  ]),
  ...group('statsig', { method: 'rare' }, ['checkGate', 'getFeatureGate']),
  ...group('statsig', { method: 'common' }, ['getDynamicConfig', 'getExperiment', 'getLayer']),

  ...group('amplitude', { method: 'common' }, ['variant']),

  ...group('firebase', { at: 1 }, ['getValue', 'getBoolean', 'getString', 'getNumber']),
  ...group('firebase', { method: 'common' }, ['getValue', 'getBoolean', 'getString', 'getNumber']),

  ...group('flagsmith', {}, ['useFlags']),
  ...group('flagsmith', { method: 'common' }, ['hasFeature', 'getValue']),

  ...group('configcat', {}, ['useFeatureFlag']),
  ...group('configcat', { method: 'common' }, ['getValueAsync', 'getValueDetailsAsync']),
];

/** Angular's directives, which are OpenFeature's too. */
export const DIRECTIVE = /(boolean|string|number|object)FeatureFlag/;

/** A text with none of these needs no parsing, until it names a wrapper. */
export const MAY_READ = new RegExp(
  [
    // A common name of a vendor's counts only beside the vendor's name.
    ...SIGNATURES.filter(({ vendor, method }) => vendor === 'halyard' || (method && method !== 'common')).map(
      ({ name }) => name,
    ),
    ...[
      'use\\w*(Flag|Variation)',
      'feature-flag',
      'isEnabled',
      'isFeatureEnabled',
      'getVariant',
      'hasFeature',
      '\\.variation\\(',
    ],
    ...['halyard-flags', '@growthbook', '@openfeature', '[uU]nleash', '[pP]ost[hH]og', 'launchdarkly', '[sS]tatsig'],
    ...['@amplitude/exp', '\\.variant\\(', 'remote-?[cC]onfig', 'flagsmith', 'config[cC]at'],
  ].join('|'),
);

const COMMON_NAMES = new Set(SIGNATURES.filter(({ method }) => method === 'common').map(({ name }) => name));

/** Whether all sorts of things that are no reads have this name. */
export const isCommonName = (name: string) => COMMON_NAMES.has(name);

/** A name that speaks of flags. */
export const FLAG_WORD = /flag|feature|toggle|enabled|gate|experiment|varia|^isO(n|ff)$/i;
