import { createClient, localFlags } from 'halyard-flags';
import { FeatureFlag } from 'halyard-flags/react';
import { Flags, Greeting } from './Greeting';

const client = createClient({ backend: localFlags({ greeting: 'ahoy', banner: true }) });

export default function Page() {
  return (
    <Flags snapshot={client.forContext({ id: 'u1' }).dehydrate()}>
      <FeatureFlag flag="banner">
        <Greeting />
      </FeatureFlag>
    </Flags>
  );
}
