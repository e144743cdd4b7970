import { Injectable, untracked, type OnDestroy } from '@angular/core';
import { whenConfirmed, type Feature, type FlagValue, type ReadOptions } from 'halyard-flags';
import { defer, Observable, ReplaySubject, switchMap, takeUntil } from 'rxjs';
import { injectClients } from './clients';
import { createFollower, watchDetails } from './follower';
import type { DeclaredOr, KeyOfType, ObjectFallback } from './keys';

/** Options of `FeatureFlagService`'s methods. */
export interface FlagServiceOptions extends ReadOptions {
  /** Holds the first value back as a guard does: until the flag is confirmed as this user's, within `timeout`. Default: `false`. */
  fresh?: boolean | undefined;
}

/** Flags as observables. Each emits as it is subscribed to, and again whenever the flag's result changes. */
@Injectable({ providedIn: 'root' })
export class FeatureFlagService implements OnDestroy {
  private readonly clients = injectClients();
  private readonly destroyed = new ReplaySubject<void>(1);

  /** A boolean flag's value and why it has it. */
  getBooleanDetails(
    key: KeyOfType<boolean>,
    fallback: boolean,
    domain?: string,
    options?: FlagServiceOptions,
  ): Observable<Feature<boolean>> {
    return this.observe(key, fallback, domain, options);
  }

  /** A string flag's value and why it has it. */
  getStringDetails<K extends KeyOfType<string>>(
    key: K,
    fallback: DeclaredOr<K, string>,
    domain?: string,
    options?: FlagServiceOptions,
  ): Observable<Feature<DeclaredOr<K, string>>> {
    return this.observe(key, fallback, domain, options);
  }

  /** A number flag's value and why it has it. */
  getNumberDetails<K extends KeyOfType<number>>(
    key: K,
    fallback: DeclaredOr<K, number>,
    domain?: string,
    options?: FlagServiceOptions,
  ): Observable<Feature<DeclaredOr<K, number>>> {
    return this.observe(key, fallback, domain, options);
  }

  /** An object or array flag's value and why it has it. */
  getObjectDetails<F extends ObjectFallback<K>, K extends KeyOfType<object> = KeyOfType<object>>(
    key: K,
    fallback: F,
    domain?: string,
    options?: FlagServiceOptions,
  ): Observable<Feature<FlagValue<K, F>>> {
    return this.observe(key, fallback, domain, options);
  }

  /** Completes every observable, so that a client which outlives the app holds on to nothing of it. */
  ngOnDestroy() {
    this.destroyed.next();
  }

  private observe<T>(key: string, fallback: unknown, domain?: string, { fresh, ...options }: FlagServiceOptions = {}) {
    const query = { ...options, key, fallback, domain };
    const { clients } = this;
    const values = new Observable<Feature<T>>((subscriber) => {
      const follower = createFollower(clients, watchDetails, emit);
      let last: Feature | undefined;

      function emit() {
        const feature = untracked(() => (clients.trackUser(), follower.read(query)));
        if (feature === last) return;
        last = feature;
        subscriber.next(feature as Feature<T>);
        // Code that takes one value and leaves has read the flag, and no render will say so.
        if (subscriber.closed) untracked(follower.commit);
      }

      emit();
      return follower.close;
    });
    const wait = async () => whenConfirmed(await clients.whenAttached(domain), key);
    return (fresh ? defer(wait).pipe(switchMap(() => values)) : values).pipe(takeUntil(this.destroyed));
  }
}
