/** @jest-environment jsdom */
import { act, render } from '@testing-library/react';
import {
  FeatureFlag,
  FlagProvider,
  useExperiment,
  useFeature,
  useFeatureIsOn,
  useFeatureValue,
  useFlagStatus,
} from 'halyard-flags/react';
import { Suspense, useLayoutEffect, useState } from 'react';
import { describeBehaviours, type Part } from '../../../test-support/behaviours';

/** What a literal in a component's body would be: a new object in each render. */
const literal = <T,>(value: T): T => value && JSON.parse(JSON.stringify(value));

const hooks = {
  feature: ({ key, fallback, options }: Part) => useFeature(key!, literal(fallback), literal(options)),
  value: ({ key, fallback, options }: Part) => useFeatureValue(key!, literal(fallback), literal(options)),
  isOn: ({ key, options }: Part) => useFeatureIsOn(key!, literal(options)),
  experiment: ({ experiment, options }: Part) => useExperiment(literal(experiment!), literal(options)),
  status: useFlagStatus,
};

function Reader({ part }: { part: Part }) {
  const read = hooks[part.kind as keyof typeof hooks](part);
  part.report(read);
  useLayoutEffect(() => part.beforeSubscription?.(), []);
  return JSON.stringify(read);
}

function Branch({ part, name }: { part: Part; name: string }) {
  useState(() => part.report(name));
  return name;
}

function Gate({ part }: { part: Part }) {
  const branch = (name: string) => <Branch part={part} name={name} />;
  return (
    <FeatureFlag
      flag={part.key!}
      value={literal(part.value)}
      fallback={branch('fallback')}
      initializing={part.initializing ? branch('initializing') : undefined}
      reconciling={part.reconciling ? branch('reconciling') : undefined}
      {...part.options}
    >
      {branch('content')}
    </FeatureFlag>
  );
}

function Slot({ part, setters, index }: { part: Part; setters: unknown[]; index: number }) {
  const [visible, setVisible] = useState(!part.hidden);
  setters[index] = setVisible;
  const shown = visible && <p>{part.kind === 'gate' ? <Gate part={part} /> : <Reader part={part} />}</p>;
  return part.unless ? <FeatureFlag flag={part.unless} fallback={shown} /> : shown;
}

function Never(): never {
  throw new Promise(() => {});
}

describeBehaviours({
  remedy: /<FlagProvider client=/,
  act: async (change) => void (await act(async () => change())),

  async mount(client, given, snapshot, login) {
    const parts = [...given];
    const setters = [];
    function tree() {
      const children = parts.map((part, index) => <Slot key={index} {...{ part, setters, index }} />);
      return client ? (
        <FlagProvider client={client} bootstrap={snapshot} {...(login && { context: login.user })}>
          {children}
        </FlagProvider>
      ) : (
        children
      );
    }
    const { container, rerender, unmount } = render(tree());
    return {
      texts: () => Array.from(container.children, (element) => element.textContent),
      rerender: async () => rerender(tree()),
      unmount: async () => unmount(),
      setVisible: (index, visible) => setters[index](visible),
      setUser(user) {
        login = { user };
        rerender(tree());
      },
      offer(next) {
        snapshot = next;
        rerender(tree());
      },
      async setKey(index, key) {
        parts[index] = { ...parts[index]!, key };
        rerender(tree());
      },
    };
  },

  async discard(client, part) {
    const { unmount } = await act(async () =>
      render(
        <FlagProvider client={client}>
          <Suspense>
            <Reader part={part} />
            <Never />
          </Suspense>
        </FlagProvider>,
      ),
    );
    return unmount;
  },
});
