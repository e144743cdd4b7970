import type { Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { causeOf, codeOf, Failure } from '../failure';

/** Room for a thousand streams that all reconnect at once. */
const BACKLOG = 2048;

function advice(error: unknown, host: string, port: number) {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return `Port ${port} is already in use on ${host}. Stop what is using it, or pass another --port (0 picks a free one).`;
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
      return `Cannot listen on ${host}: it is not an address of this machine. Check --host.`;
    default:
      return `Cannot listen on ${host}, port ${port}: ${causeOf(error)}.`;
  }
}

/** Whether an address, or the host name of a URL, can only mean this machine. */
export const isLoopback = (host: string) => /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

/** Starts listening. Gives the address to print, and whether other machines can reach it. */
export async function listen(server: Server, host: string, port: number) {
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) => reject(new Failure(advice(error, host, port))));
    server.listen({ host, port, backlog: BACKLOG }, resolve);
  });
  const bound = server.address() as AddressInfo;
  return { url: `http://${isIPv6(host) ? `[${host}]` : host}:${bound.port}`, exposed: !isLoopback(bound.address) };
}
