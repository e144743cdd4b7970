import { FlagProvider, useFeatureValue } from 'halyard-flags/react';
import { Suspense } from 'react';
import { createRoot } from 'react-dom/client';
import './statsig';

const never = new Promise(() => {});

const Color = () => <output>{useFeatureValue('color.text', 'loading')}</output>;

function Discarded(): never {
  useFeatureValue('theme.text', '');
  throw never;
}

Object.assign(globalThis, {
  render: (client) =>
    createRoot(document.getElementById('app')!).render(
      <FlagProvider client={client}>
        <Color />
        <Suspense>
          <Discarded />
        </Suspense>
      </FlagProvider>,
    ),
});
