import { cookies } from 'next/headers';
import { choosePlan } from '../../../account/choosePlan';
import { planOf, plans } from '../../../account/session';
import { FeatureFlag } from '../../../flags/server';

async function PlanCards({ yearly }: { yearly: boolean }) {
  const current = planOf(await cookies());
  return (
    <>
      <header>
        <h1>Plans</h1>
        <p data-testid="billing-period">{yearly ? 'Billed yearly, two months free' : 'Billed monthly'}</p>
      </header>

      <form className="columns" action={choosePlan}>
        {plans.map(({ id, name, price, pitch }) => (
          <section className={id === current ? 'card current' : 'card'} key={id}>
            <h2>{name}</h2>
            <p>
              <span className="figure">${yearly ? price * 10 : price}</span> a {yearly ? 'year' : 'month'}
            </p>
            <p>{pitch}</p>
            <button className="button primary" name="plan" value={id} disabled={id === current}>
              {id === current ? `You are on ${name}` : `Switch to ${name}`}
            </button>
          </section>
        ))}
      </form>
    </>
  );
}

/** An experiment in a Server Component: its exposure fires when the page is shown, not when it is prefetched. */
export default function Plans() {
  return (
    <FeatureFlag flag="billing-period" value="yearly" fallback={<PlanCards yearly={false} />}>
      <PlanCards yearly />
    </FeatureFlag>
  );
}
