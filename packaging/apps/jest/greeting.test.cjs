/** @jest-environment jsdom */
/* global expect, test */
const { act, render } = require('@testing-library/react');
const { FlagProvider, useFeatureValue } = require('halyard-flags/react');
const { createTestClient } = require('halyard-flags/testing');
const { createElement } = require('react');

const Greeting = () => useFeatureValue('greeting', 'none');

test('a component follows its flag', () => {
  const client = createTestClient({ greeting: 'ahoy' });
  const { container } = render(createElement(FlagProvider, { client }, createElement(Greeting)));
  expect(container.textContent).toBe('ahoy');
  act(() => client.override('greeting', 'avast'));
  expect(container.textContent).toBe('avast');
});

test.each(['growthbook', 'ofrep', 'flagd', 'unleash', 'novi', 'openfeature', 'devtools'])('%s loads', (entry) => {
  expect(Object.keys(require(`halyard-flags/${entry}`))).not.toEqual([]);
});
