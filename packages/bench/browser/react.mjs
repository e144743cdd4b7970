import * as growthBook from '@growthbook/growthbook-react';
import * as openFeature from '@openfeature/react-sdk';
import { FlagProvider, useFeatureValue } from 'halyard-flags/react';
import { createElement as h, Fragment, useSyncExternalStore } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { bareSource, halyardSource, openFeatureSource } from './sources.mjs';
import { payloadFor, readers, show, stage, user } from './stage.mjs';

function mounting(Provider, props, useValue) {
  const Reader = ({ flag, fallback }) => h('p', null, h('span', null, show(useValue(flag, fallback))));
  const children = readers.map((reader, key) => h(Reader, { ...reader, key }));
  return (element) => {
    const app = createRoot(element);
    flushSync(() => app.render(h(Provider, props, children)));
    return () => app.unmount();
  };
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

export const rounds = stage({
  Halyard() {
    const source = halyardSource();
    return { ...source, mount: mounting(FlagProvider, { client: source.client }, useFeatureValue) };
  },
  GrowthBook() {
    const growthbook = new growthBook.GrowthBook({ attributes: user, trackingCallback() {} }).initSync({
      payload: payloadFor(0),
    });
    const mount = mounting(growthBook.GrowthBookProvider, { growthbook }, growthBook.useFeatureValue);
    return { mount, prepare: payloadFor, apply: (payload) => growthbook.setPayload(payload) };
  },
  async OpenFeature() {
    const source = await openFeatureSource();
    const useValue = (flag, fallback) => openFeature.useFlag(flag, fallback).value;
    return { ...source, mount: mounting(openFeature.OpenFeatureProvider, null, useValue) };
  },
  alone() {
    const source = bareSource(createCell, (cell, value) => cell.set(value));
    const useValue = (flag) => useSyncExternalStore(source.cells[flag].subscribe, source.cells[flag].get);
    return { ...source, mount: mounting(Fragment, null, useValue) };
  },
});
