import Link from 'next/link';
import { welcome } from '../../../../flags/server';

export const generateStaticParams = welcome.generateStaticParams;

/** A static page with an experiment: `proxy.ts` sends each visitor of /welcome to their variant in the cache. */
export default async function Welcome({ params }: { params: Promise<{ code: string }> }) {
  const { FeatureFlag } = await welcome.getVariant(params);
  return (
    <main className="narrow">
      <h1 data-testid="welcome-headline">
        <FeatureFlag flag="welcome-headline" value="time" fallback="Know what your store earns">
          Close your books in minutes
        </FeatureFlag>
      </h1>
      <Link href="/">Open the dashboard</Link>
    </main>
  );
}
