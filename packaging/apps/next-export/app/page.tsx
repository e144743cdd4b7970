import { Button } from '../components/Button';
import { Flags } from '../flags/server';

export default function Home() {
  return (
    <Flags>
      <Button />
    </Flags>
  );
}
