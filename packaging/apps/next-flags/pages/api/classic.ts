import type { NextApiRequest, NextApiResponse } from 'next';
import { getFlags } from '../../flags/server';

export default async function handler(req: NextApiRequest, res: NextApiResponse) {
  const flags = await getFlags({ req, res });
  res.json({ id: flags.context.id, beta: flags.isOn('beta') });
}
