import { getFlags } from '@/flags/server';

export default async function Loaded() {
  return <h1>{(await getFlags()).getValue('offer', 'loading')}</h1>;
}
