// What people do in an app with a login, written once for every framework. Beside what each journey expects, the
// `visitor` fixture checks throughout that no page shows a value of a user who has left, and that exposures equal what
// was shown.
import { expect } from '@playwright/test';
import { test } from './support/fixtures';

const OFF = { defaultValue: false };
const OUTAGE = [/Failed to load resource/, /\[halyard\]/];

/** Defines the journeys. `remembersVisitors` says whether an anonymous visitor may be recognised on their return. */
export function defineJourneys({ remembersVisitors }: { remembersVisitors: boolean }) {
  test('a first visit, and a return visit', async ({ visitor }) => {
    await visitor.open('/');
    await visitor.sees('visitor', 'Home');
    const first = visitor.exposures();
    expect(first).toEqual([expect.objectContaining({ experiment: 'offer-visitor', unit: expect.any(String) })]);

    await visitor.reload();
    await visitor.sees('visitor', 'Home');
    if (remembersVisitors) expect(visitor.exposures()).toEqual(first);
    else expect(visitor.exposures()[0].unit).not.toBe(first[0].unit);
  });

  test('signing in opens a guarded page at once, and survives a reload', async ({ visitor }) => {
    await visitor.open('/reports');
    await visitor.sees('visitor', 'Home');
    const before = visitor.frames().length;

    await visitor.press('Sign in as Ann');
    await visitor.sees('ann', 'Reports');
    const sinceSignIn = visitor.frames().slice(before);
    expect(
      sinceSignIn.filter(({ values }) => values.includes('loading')),
      'a flicker',
    ).toEqual([]);

    await visitor.reload();
    await visitor.sees('ann', 'Reports');
    expect(visitor.exposures().map(({ experiment }) => experiment)).toEqual(['offer-ann']);
  });

  test('switching organisation keeps a half-filled form', async ({ visitor }) => {
    await visitor.signedInAs('ann');
    await visitor.open('/form');
    await visitor.sees('ann', 'Form');
    await expect(visitor.text('workspace')).toHaveText('acme tools');
    await visitor.draft.fill('Dear');
    const before = visitor.frames().length;

    await visitor.press('Switch to Globex');
    await expect(visitor.text('workspace')).toHaveText('globex tools');
    await visitor.sees('ann', 'Form');
    await expect(visitor.draft).toHaveValue('Dear');
    const sinceSwitch = visitor.frames().slice(before);
    expect(
      sinceSwitch.filter(({ values }) => values.includes('loading')),
      'a flicker',
    ).toEqual([]);
  });

  test('signing out onto a static page, going back, and another user', async ({ visitor }) => {
    await visitor.signedInAs('ann');
    await visitor.open('/about');
    await visitor.sees('ann', 'About');
    await visitor.follow('Reports');
    await visitor.sees('ann', 'Reports');

    await visitor.press('Sign out');
    await visitor.sees('visitor', 'About');
    await visitor.page.goBack();
    await visitor.sees('visitor', 'Home');

    // Each sign-in heads for the guarded page, which Bob's plan does not have.
    await visitor.press('Sign in as Bob');
    await visitor.sees('bob', 'Home');
    await visitor.press('Sign in as Ann');
    await visitor.sees('ann', 'Reports');
    await visitor.press('Sign in as Bob');
    await visitor.sees('bob', 'Home');
  });

  test('the account API fails once', async ({ visitor, site }) => {
    visitor.expectProblems(...OUTAGE);
    await visitor.signedInAs('ann');
    site.accounts.failOnce();
    await visitor.open('/about');
    await visitor.sees('ann', 'About');
    expect(site.accounts.hasFailed()).toBe(true);
    await visitor.follow('Reports');
    await visitor.sees('ann', 'Reports');
    expect(visitor.exposures().map(({ experiment }) => experiment)).toEqual(['offer-ann']);
  });

  test.describe(() => {
    test.use({ settings: { timeout: 2000 } });

    test('the account API fails once, as the first page is made', async ({ visitor, site }) => {
      visitor.expectProblems(...OUTAGE);
      await visitor.signedInAs('ann');
      site.accounts.failOnce();
      await visitor.open('/');
      await visitor.sees('ann', 'Home');
      expect(site.accounts.hasFailed()).toBe(true);
      expect(visitor.exposures().map(({ experiment }) => experiment)).toEqual(['offer-ann']);
    });
  });

  test.describe(() => {
    test.use({ settings: { timeout: 2000 }, newSite: true });

    test('the flag service is down, and returns', async ({ visitor, site }) => {
      visitor.expectProblems(...OUTAGE);
      await visitor.signedInAs('ann');
      site.service.fail(503);
      await visitor.open('/reports');
      await expect(visitor.heading).toHaveText('Home');
      await expect(visitor.text('greeting')).toHaveText('loading');

      site.service.recover();
      await expect(visitor.text('greeting')).toHaveText('ann-hello', { timeout: 30_000 });
      // A server finds out by itself, and perhaps later than the browser.
      await expect(async () => {
        await visitor.follow('Reports');
        await expect(visitor.heading).toHaveText('Reports', { timeout: 1000 });
      }).toPass({ timeout: 30_000 });

      // An outage is no refusal.
      await expect.poll(() => site.service.openStreams('browser')).toBe(1);
      const errors = visitor.errors().length;
      site.service.fail(503);
      await expect.poll(() => visitor.errors().length).toBeGreaterThan(errors);
      await visitor.sees('ann', 'Reports');
    });
  });

  test('a kill switch closes an open page, but not a form that asks to stay', async ({ visitor, site }) => {
    await visitor.signedInAs('ann');
    await visitor.open('/reports');
    await visitor.sees('ann', 'Reports');
    await expect.poll(() => site.service.openStreams('browser')).toBe(1);
    site.service.publish({ reports: OFF });
    await visitor.sees('ann', 'Home');

    await visitor.follow('Form');
    await visitor.draft.fill('Dear');
    site.service.publish({ editor: OFF, workspace: { defaultValue: 'closed' } });
    await expect(visitor.text('workspace')).toHaveText('closed');
    await visitor.sees('ann', 'Form');
    await expect(visitor.draft).toHaveValue('Dear');

    await visitor.reload();
    await visitor.sees('ann', 'Home');
  });
}
