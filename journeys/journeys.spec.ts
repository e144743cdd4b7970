import { defineJourneys } from './journeys';
import { test } from './support/fixtures';

test.describe('with the rules in the page', () => defineJourneys({ remembersVisitors: true }));

test.describe('with remote evaluation', () => {
  test.use({ setUp: { remote: true } });
  defineJourneys({ remembersVisitors: true });
});
