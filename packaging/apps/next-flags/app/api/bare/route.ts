import { getFlags } from '../../../flags/server';

/** The middleware's matcher leaves this route out. */
export async function GET() {
  return new Response(String((await getFlags()).context.url));
}
