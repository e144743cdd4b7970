'use client';

import { useExperiment } from 'halyard-flags/react';

export function Inline() {
  return <p data-testid="inline">{useExperiment({ key: 'inline', variations: ['x', 'y'] }).hashValue}</p>;
}
