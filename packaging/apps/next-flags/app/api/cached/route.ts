import { getFlags } from '../../../flags/server';

export async function GET() {
  const notice = (await getFlags()).getValue('notice', '');
  return Response.json({ notice }, { headers: { 'cache-control': 'public, max-age=5, s-maxage=600' } });
}
