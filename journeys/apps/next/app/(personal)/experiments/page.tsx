import { Experiments } from '@/flags/client';

export default function Page() {
  return (
    <>
      <h1>Experiments</h1>
      <Experiments />
    </>
  );
}
