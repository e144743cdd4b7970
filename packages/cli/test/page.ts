import { request } from 'node:http';

/** What the page would show now. */
export async function stateOf(url, query = '') {
  let text = '';
  for await (const chunk of (await fetch(`${url}/_halyard/events${query}`)).body.pipeThrough(new TextDecoderStream())) {
    const [, data] = /^data: (.+)\n\n/m.exec((text += chunk)) ?? [];
    if (data) return JSON.parse(data);
  }
}

/** Sends an edit as the page does, and gives the status. */
export async function edit(url, change, headers = {}) {
  const body = JSON.stringify({ revision: (await stateOf(url)).revision, ...change });
  return new Promise((resolve, reject) => {
    const options = { method: 'POST', headers: { 'content-type': 'application/json', origin: url, ...headers } };
    request(`${url}/_halyard/edit`, options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(body);
  });
}
