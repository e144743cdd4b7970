import { Button } from '../../components/Button';
import { Flags } from '../../flags/server';

export const dynamic = 'force-static';

export default function Frozen() {
  return (
    <Flags>
      <Button />
    </Flags>
  );
}
