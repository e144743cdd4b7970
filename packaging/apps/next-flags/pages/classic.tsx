import type { GetServerSidePropsContext } from 'next';
import { Button } from '../components/Button';
import { getFlags } from '../flags/server';

export async function getServerSideProps(context: GetServerSidePropsContext) {
  return { props: { flags: (await getFlags(context)).forPage() } };
}

export default function Classic() {
  return (
    <>
      <h1>Classic</h1>
      <Button />
    </>
  );
}
