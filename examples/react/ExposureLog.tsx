import type { Exposure } from 'halyard-flags';
import { useFlagClient } from 'halyard-flags/react';
import { useEffect, useState } from 'react';

export function ExposureLog() {
  const client = useFlagClient();
  const [log, setLog] = useState<Exposure[]>([]);
  // A real shop sends these to its analytics.
  useEffect(() => client.on('exposure', (exposure) => setLog((earlier) => [...earlier, exposure])), [client]);

  return (
    <section className="exposures">
      <h2>Exposures</h2>
      <ol>
        {log.map(({ experiment, result }, index) => (
          <li key={index}>
            {result.hashValue} saw <b>{String(result.value)}</b> in {experiment.key}
          </li>
        ))}
      </ol>
    </section>
  );
}
