import type { AppProps } from 'next/app';
import Link from 'next/link';
import { Provider } from '../flags/client';

export default function App({ Component, pageProps }: AppProps) {
  return (
    <Provider flags={pageProps.flags}>
      <nav>
        {['classic', 'still', 'offer'].map((name) => (
          <Link key={name} href={`/${name}`}>
            {name}
          </Link>
        ))}
      </nav>
      <Component {...pageProps} />
    </Provider>
  );
}
