import { Boundary } from '../../../components/Boundary';
import { Button } from '../../../components/Button';
import { Inline } from '../../../components/Inline';

export default function Hooks() {
  return (
    <>
      <h1>Hooks</h1>
      <Boundary>
        <Button />
        <Inline />
      </Boundary>
    </>
  );
}
