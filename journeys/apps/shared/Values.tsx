import { useFeatureValue } from 'halyard-flags/react';
import { useEffect } from 'react';
import { EXPERIMENTS } from './keys';
import { logEffect } from './log';

/** The header of every page. A page that does not know who is signed in gives no `user`. */
export function Values({ user }: { user?: string }) {
  const greeting = useFeatureValue('greeting', 'loading');
  const offer = useFeatureValue('offer', 'loading');
  const workspace = useFeatureValue('workspace', 'loading');
  useEffect(() => logEffect(user, greeting, offer), [user, greeting, offer]);
  return (
    <header>
      <p id="user">{user}</p>
      <p id="greeting">{greeting}</p>
      <p id="offer">{offer}</p>
      <p id="workspace">{workspace}</p>
    </header>
  );
}

const Value = ({ flag }: { flag: string }) => <p id={flag}>{useFeatureValue(flag, 'loading')}</p>;

export const Experiments = () => EXPERIMENTS.map((flag) => <Value key={flag} flag={flag} />);
