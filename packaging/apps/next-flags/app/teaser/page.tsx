import Link from 'next/link';

/** The middleware reads an experiment for the link's target. */
export default function Teaser() {
  return <Link href="/trial">Try it</Link>;
}
