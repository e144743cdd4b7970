// A React page with a server's flags in it. `show(path)` navigates as a router does, and the query sets options.
import { localFlags } from 'halyard-flags';
import { fetchVisitor, pageClient, providerProps } from 'halyard-flags/browser';
import { FlagProvider, useFeatureValue } from 'halyard-flags/react';
import { createElement, useLayoutEffect } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { consent, VISITOR_FLAGS } from './flags';

const query = new URLSearchParams(location.search);
const [exposures, shown] = [[], []];
const flags = localFlags(VISITOR_FLAGS);
const options = {
  // It caches as the HTTP backends do.
  backend: {
    connect: (host) => ({ ...flags.connect(host), refresh: () => host.storage()?.setItem('halyard:v1:cache', '[]') }),
  },
  stickyBuckets: true,
  setup: (client) => client.on('exposure', ({ experiment }) => exposures.push(experiment.key)),
  consent: query.has('asks') ? consent : undefined,
  ...JSON.parse(query.get('options') ?? '{}'),
};

function Page() {
  const text = `${useFeatureValue('plan', '')} ${useFeatureValue('unit', '')}`;
  useLayoutEffect(() => void shown.push(text), [text]);
  return createElement('output', null, text);
}

const root = createRoot(document.querySelector('main'));
const render = (page) =>
  flushSync(() => root.render(createElement(FlagProvider, providerProps(options, page), createElement(Page))));
const first = JSON.parse(document.getElementById('flags').textContent);
render(first);

const show = async (path, headers = {}) => render(await (await fetch(`${path}?data`, { headers })).json());
const client = pageClient(options);
Object.assign(window, { client, exposures, fetchVisitor, first, options, pageClient, render, show, shown });
