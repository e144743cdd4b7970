import { createFlags, useFeatureValue } from 'halyard-flags/vue';
import { createApp, h, shallowRef } from 'vue';
import { bareSource, halyardSource } from './sources.mjs';
import { readers, show, stage } from './stage.mjs';

function mounting(plugin, useValue) {
  const Reader = {
    props: ['flag', 'fallback'],
    setup({ flag, fallback }) {
      const value = useValue(flag, fallback);
      return () => h('p', h('span', show(value.value)));
    },
  };
  return (element) => {
    const app = createApp({ render: () => readers.map((reader) => h(Reader, reader)) }).use(plugin);
    app.mount(element);
    return () => app.unmount();
  };
}

export const rounds = stage({
  Halyard() {
    const source = halyardSource();
    return { ...source, mount: mounting(createFlags(source.client), useFeatureValue) };
  },
  alone() {
    const source = bareSource(shallowRef, (cell, value) => (cell.value = value));
    return { ...source, mount: mounting({ install() {} }, (flag) => source.cells[flag]) };
  },
});
