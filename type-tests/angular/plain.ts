import { Component, inject } from '@angular/core';
import type { Feature } from 'halyard-flags';
import { FeatureFlagService, FlagsModule } from 'halyard-flags/angular';
import type { Observable } from 'rxjs';

@Component({ imports: [FlagsModule], templateUrl: './plain.html' })
export class Plain {
  key = 'any key';
  service = inject(FeatureFlagService);
  text: Observable<Feature<string>> = this.service.getStringDetails(this.key, 'light');
  inferred: Observable<Feature<{ timeout: number }>> = this.service.getObjectDetails('api', { timeout: 1 });
  stated: Observable<Feature<{ timeout?: number }>> = this.service.getObjectDetails<{ timeout?: number }>('api', {});
}
