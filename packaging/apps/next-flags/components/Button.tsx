'use client';

import { useFeatureValue } from 'halyard-flags/react';

export function Button() {
  return <p data-testid="button">{useFeatureValue('button', 'none')}</p>;
}
