import { months } from '../../../account/sales';
import { getFlags } from '../../../flags/server';

/** Hiding the button guards nothing, so the route checks the same flag. */
export async function GET() {
  const flags = await getFlags();
  if (flags.isOff('csv-export')) return Response.json({ error: 'CSV export needs the Pro plan.' }, { status: 403 });

  const rows = months.map(({ name, revenue, orders }) => `${name},${revenue},${orders}\n`);
  return new Response(`month,revenue,orders\n${rows.join('')}`, {
    headers: { 'content-type': 'text/csv', 'content-disposition': 'attachment; filename="orders.csv"' },
  });
}
