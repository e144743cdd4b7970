import { Button } from '../components/Button';

export default function Still() {
  return (
    <>
      <h1>Still</h1>
      <Button />
    </>
  );
}
