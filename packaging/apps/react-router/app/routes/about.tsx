import { useFeatureValue } from 'halyard-flags/react';

export default function About() {
  return <h1>About {useFeatureValue('checkout', 'fallback')}</h1>;
}
