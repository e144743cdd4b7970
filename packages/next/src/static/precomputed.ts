import { createClient, localFlags, type FlagReader } from 'halyard-flags';
import type { FlagServer, PageFlags } from 'halyard-flags/server';
import { unstable_cache } from 'next/cache.js';
import { createComponents, type FlagComponents } from '../components';
import type { NextFlagsOptions } from '../options';
import { digestOf, readCode, type Entry } from './code';
import { checkOptions, type PrecomputeOptions } from './options';
import { createRouting, type Routing } from './routing';
import { allCodes, valuesOf } from './variants';

type Params = Readonly<Record<string, unknown>>;

/** One variant's flags, and the components that render from them. */
export interface Variant extends FlagComponents {
  /** The values in the code. It knows no user, so its reads fire no exposure. */
  flags: FlagReader;
}

/** What `precompute` returns. */
export interface Precomputed {
  /** For the App Router: the codes to build. */
  generateStaticParams(): Promise<{ code: string }[]>;
  /** For the App Router: the variant that a page's `params` name. A bad code gives the 404 page. */
  getVariant(params: Params | PromiseLike<Params>): Promise<Variant>;
  /** For the Pages Router: the codes to build. Others are built on demand. */
  getStaticPaths(): Promise<{ paths: { params: { code: string } }[]; fallback: 'blocking' }>;
  /** For the Pages Router: the variant, as the prop `flags`. A bad code gives the 404 page. */
  getStaticProps(context: {
    params?: Params | undefined;
  }): Promise<{ props: { flags: PageFlags }; revalidate?: number | undefined } | { notFound: true }>;
  /** @internal What the middleware needs. */
  readonly routing: Routing;
}

interface App {
  server: FlagServer;
  options: NextFlagsOptions;
  complain(message: string): void;
}

/** For how many seconds a page is kept that had to be built without one of its values. */
const RETRY_AFTER = 10;

export function createPrecomputed({ server, options, complain }: App, given: PrecomputeOptions): Precomputed {
  const settings = checkOptions(given);

  /** The value that a digest stands for. It rejects if the flag has no such value now. */
  async function lookUp(key: string, digest: string) {
    const values = settings.declared.get(key) ?? valuesOf(settings, await server.prerender(), key);
    const found = values.find((value) => digestOf(value) === digest);
    if (found === undefined) throw new Error(`"${key}" has no value with the digest ${digest}.`);
    return found;
  }

  async function open(entries: readonly Entry[], find: typeof lookUp) {
    const results = await Promise.allSettled(
      entries.map(async (entry) => {
        const defaultValue = 'digest' in entry ? await find(entry.key, entry.digest) : entry.value;
        return [entry.key, { defaultValue }] as const;
      }),
    );
    const features = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
    const backend = localFlags({ features: Object.fromEntries(features) });
    const flags = createClient({ backend, context: {}, autoStart: false, storage: false });
    // The flags that it lacks are still loading, as far as the browser is concerned.
    const page: PageFlags = { bootstrap: flags.dehydrate(flags.keys()) };
    return { flags, page, isWhole: features.length === entries.length };
  }

  const generateStaticParams = async () => allCodes(settings, await server.prerender()).map((code) => ({ code }));

  return {
    generateStaticParams,

    async getVariant(params) {
      const entries = readCode(settings, (await params).code);
      // Only the App Router's bundles can load this module.
      if (!entries) return (await import('next/navigation')).notFound();
      // A prerender waits for the network only through Next.js's cache, and lasts as long as the shortest entry there.
      const { flags, page, isWhole } = await open(entries, unstable_cache(lookUp, ['halyard value']));
      if (!isWhole) await unstable_cache(() => Promise.resolve(0), ['halyard retry'], { revalidate: RETRY_AFTER })();
      const read = () => Promise.resolve({ peek: flags.peek, getFeature: flags.peek, forPage: () => page });
      return { flags, ...createComponents(options, { read, streams: false }) };
    },

    getStaticPaths: async () => ({
      paths: (await generateStaticParams()).map((params) => ({ params })),
      fallback: 'blocking',
    }),

    async getStaticProps({ params }) {
      const entries = readCode(settings, params?.code);
      if (!entries) return { notFound: true };
      const { page, isWhole } = await open(entries, lookUp);
      return { props: { flags: page }, ...(!isWhole && { revalidate: RETRY_AFTER }) };
    },

    routing: createRouting(settings, complain),
  };
}
