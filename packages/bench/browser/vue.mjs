import { createFlags, useFeatureValue } from 'halyard-flags/vue';
import { createApp, h, shallowRef } from 'vue';
import { bareSource, halyardSource } from './sources.mjs';
import { readers, root, show, stage } from './stage.mjs';

function mount(plugin, useValue) {
  const Reader = {
    props: ['flag', 'fallback'],
    setup({ flag, fallback }) {
      const value = useValue(flag, fallback);
      return () => h('p', h('span', show(value.value)));
    },
  };
  createApp({ render: () => readers.map((reader) => h(Reader, reader)) })
    .use(plugin)
    .mount(root);
}

export const round = stage({
  Halyard() {
    const source = halyardSource();
    mount(createFlags(source.client), useFeatureValue);
    return source;
  },
  alone() {
    const source = bareSource(shallowRef, (cell, value) => (cell.value = value));
    mount(
      () => {},
      (flag) => source.cells[flag],
    );
    return source;
  },
});
