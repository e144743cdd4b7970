import Link from 'next/link';
import { auditLog, months } from '../../account/sales';
import { AreaChart, BarChart } from '../../components/charts';
import { InviteButton } from '../../components/InviteButton';
import { FeatureFlag } from '../../flags/server';

const total = (field: 'revenue' | 'orders') => months.reduce((sum, month) => sum + month[field], 0);
const figures = {
  Revenue: `$${total('revenue').toLocaleString('en-US')}`,
  Orders: total('orders').toLocaleString('en-US'),
  'Average order': `$${(total('revenue') / total('orders')).toFixed(2)}`,
};

const Locked = ({ plan }: { plan: string }) => (
  <Link className="button" href="/plans">
    Unlock with {plan}
  </Link>
);

export default function Overview() {
  return (
    <>
      <header>
        <h1>Overview</h1>
        <InviteButton />
      </header>

      <dl className="columns">
        {Object.entries(figures).map(([name, figure]) => (
          <div className="card" key={name}>
            <dt>{name}</dt>
            <dd className="figure">{figure}</dd>
          </div>
        ))}
      </dl>

      <section className="card">
        <h2>Revenue by month</h2>
        <FeatureFlag flag="area-chart" fallback={<BarChart />}>
          <AreaChart />
        </FeatureFlag>
      </section>

      <div className="columns">
        <section className="card">
          <h2>Export</h2>
          <p>Take your orders to a spreadsheet.</p>
          <FeatureFlag flag="csv-export" fallback={<Locked plan="Pro" />}>
            <a className="button primary" href="/api/export">
              Download CSV
            </a>
          </FeatureFlag>
        </section>
        <section className="card">
          <h2>Audit log</h2>
          <FeatureFlag
            flag="audit-log"
            fallback={
              <>
                <p>See who changed what, and when.</p>
                <Locked plan="Business" />
              </>
            }
          >
            <ul>
              {auditLog.map(({ at, text }) => (
                <li key={at}>
                  <time>{at}</time> {text}
                </li>
              ))}
            </ul>
          </FeatureFlag>
        </section>
      </div>
    </>
  );
}
