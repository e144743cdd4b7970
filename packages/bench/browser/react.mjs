import * as growthBook from '@growthbook/growthbook-react';
import * as openFeature from '@openfeature/react-sdk';
import { FlagProvider, useFeatureValue } from 'halyard-flags/react';
import { createElement as h, Fragment, useSyncExternalStore } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { bareSource, halyardSource, openFeatureSource } from './sources.mjs';
import { payloadFor, readers, root, show, stage, user } from './stage.mjs';

function mount(Provider, props, useValue) {
  const Reader = ({ flag, fallback }) => h('p', null, h('span', null, show(useValue(flag, fallback))));
  const children = readers.map((reader, key) => h(Reader, { ...reader, key }));
  flushSync(() => createRoot(root).render(h(Provider, props, children)));
}

function createCell(value) {
  const listeners = new Set();
  return {
    get: () => value,
    subscribe: (listener) => (listeners.add(listener), () => listeners.delete(listener)),
    set(next) {
      value = next;
      for (const listener of listeners) listener();
    },
  };
}

export const round = stage({
  Halyard() {
    const source = halyardSource();
    mount(FlagProvider, { client: source.client }, useFeatureValue);
    return source;
  },
  GrowthBook() {
    const growthbook = new growthBook.GrowthBook({ attributes: user }).initSync({ payload: payloadFor(0) });
    mount(growthBook.GrowthBookProvider, { growthbook }, growthBook.useFeatureValue);
    return { prepare: payloadFor, apply: (payload) => growthbook.setPayload(payload) };
  },
  async OpenFeature() {
    const source = await openFeatureSource();
    mount(openFeature.OpenFeatureProvider, null, (flag, fallback) => openFeature.useFlag(flag, fallback).value);
    return source;
  },
  alone() {
    const source = bareSource(createCell, (cell, value) => cell.set(value));
    mount(Fragment, null, (flag) => useSyncExternalStore(source.cells[flag].subscribe, source.cells[flag].get));
    return source;
  },
});
