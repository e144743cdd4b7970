import { FlagExposure } from 'halyard-flags/react';
import { choosePlan } from '../../../account/choosePlan';
import { currentPlan, plans } from '../../../account/session';
import { getFlags } from '../../../flags/server';

export default async function Plans() {
  const [flags, current] = await Promise.all([getFlags(), currentPlan()]);
  const yearly = flags.peek('billing-period').value === 'yearly';
  return (
    <>
      <header>
        <h1>Plans</h1>
        <p data-testid="billing-period">{yearly ? 'Billed yearly, two months free' : 'Billed monthly'}</p>
        <FlagExposure snapshot={flags.dehydrate(['billing-period'])} />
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
