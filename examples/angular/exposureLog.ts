import { Component, DestroyRef, inject, signal } from '@angular/core';
import type { Exposure } from 'halyard-flags';
import { injectFlagClient } from 'halyard-flags/angular';

@Component({
  selector: 'shop-exposure-log',
  template: `
    <section class="exposures">
      <h2>Exposures</h2>
      <ol>
        @for (entry of log(); track $index) {
          <li>
            {{ entry.result.hashValue }} saw <b>{{ entry.result.value }}</b> in {{ entry.experiment.key }}
          </li>
        }
      </ol>
    </section>
  `,
})
export class ExposureLog {
  protected readonly log = signal<Exposure[]>([]);

  constructor() {
    // A real shop sends these to its analytics.
    const stop = injectFlagClient().on('exposure', (exposure) => this.log.update((log) => [...log, exposure]));
    inject(DestroyRef).onDestroy(stop);
  }
}
