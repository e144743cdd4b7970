import type { NextApiRequest, NextApiResponse } from 'next';
import { describe, getFlags } from '@/flags/server';
import { SHARED } from '@shared/ssr';

export default async function classic(req: NextApiRequest, res: NextApiResponse) {
  const text = describe(await getFlags({ req, res }));
  res.setHeaders(new Headers(SHARED)).end(text);
}
