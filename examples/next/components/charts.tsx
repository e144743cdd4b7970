import type { ReactNode } from 'react';
import { months } from '../account/sales';

const [WIDTH, BASELINE] = [900, 180];
const highest = Math.max(...months.map(({ revenue }) => revenue));
const points = months.map(({ name, revenue }, index) => ({
  name,
  x: ((index + 0.5) * WIDTH) / months.length,
  y: Math.round(BASELINE - (revenue / highest) * (BASELINE - 10)),
}));

const Chart = ({ label, children }: { label: string; children: ReactNode }) => (
  <svg className="chart" viewBox={`0 0 ${WIDTH} ${BASELINE + 26}`} role="img" aria-label={label}>
    {children}
    {points.map(({ name, x }) => (
      <text key={name} x={x} y={BASELINE + 22}>
        {name}
      </text>
    ))}
  </svg>
);

export const BarChart = () => (
  <Chart label="Bar chart">
    {points.map(({ name, x, y }) => (
      <rect key={name} x={x - 26} y={y} width={52} height={BASELINE - y} rx={6} />
    ))}
  </Chart>
);

export function AreaChart() {
  const line = points.map(({ x, y }) => `${x},${y}`).join(' ');
  return (
    <Chart label="Area chart">
      <polygon points={`${points[0].x},${BASELINE} ${line} ${points[points.length - 1].x},${BASELINE}`} />
      <polyline points={line} />
      {points.map(({ name, x, y }) => (
        <circle key={name} cx={x} cy={y} r={4} />
      ))}
    </Chart>
  );
}
