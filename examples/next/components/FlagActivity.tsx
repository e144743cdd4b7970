'use client';

import type { Exposure } from 'halyard-flags';
import { useFlagClient, useFlagStatus } from 'halyard-flags/react';
import { useEffect, useState } from 'react';

/** Shows the client's status, and the exposures that a real app would send to its analytics. */
export function FlagActivity() {
  const client = useFlagClient();
  const status = useFlagStatus();
  const [exposures, setExposures] = useState<Exposure[]>([]);
  useEffect(() => client.on('exposure', (exposure) => setExposures((earlier) => [...earlier, exposure])), [client]);

  return (
    <section className="activity">
      <h2>
        Flags <output data-status={status}>{status}</output>
      </h2>
      <h2 id="exposures">Exposures</h2>
      <ul aria-labelledby="exposures">
        {exposures.map(({ experiment, result }, index) => (
          <li key={index}>
            {experiment.key}: {String(result.value)}
          </li>
        ))}
      </ul>
    </section>
  );
}
