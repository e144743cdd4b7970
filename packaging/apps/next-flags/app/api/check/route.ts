import { getFlags } from '../../../flags/server';

export async function GET(request: Request) {
  const [flags, again] = await Promise.all([getFlags(), getFlags()]);
  return Response.json({
    ids: [flags.context.id, again.context.id],
    beta: flags.isOn('beta'),
    notice: flags.getValue('notice', ''),
    own: request.headers.get('x-own'),
  });
}
