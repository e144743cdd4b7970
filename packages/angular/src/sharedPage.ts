import { InjectionToken } from '@angular/core';

/** @internal Whether the server's page is made for nobody, as a prerendered one is. */
export const SHARED_PAGE = /* @__PURE__ */ new InjectionToken<boolean>('halyard-flags shared page');
